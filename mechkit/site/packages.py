"""The Python of the web edition: Pyodide's own packages, and ours packed as wheels."""

import hashlib
import io
import json
import shutil
import zipfile
from importlib.metadata import distribution
from pathlib import Path, PurePosixPath

from ..errors import InputError
from ..i18n import _, languages

PYODIDE_VERSION = "0.27.7"
PYODIDE_CDN = f"https://cdn.jsdelivr.net/pyodide/v{PYODIDE_VERSION}/full/pyodide.js"
LOCK_FILE = "pyodide-lock.json"
RUNTIME_FILES = ("pyodide.js", "pyodide.asm.js", "pyodide.asm.wasm", "python_stdlib.zip")

# From Pyodide. All but the first two are the kernel's own needs, named here to load side by side.
LOADED_AT_START = ("numpy", "matplotlib", "ipython", "micropip", "sqlite3")
# The kernel or matplotlib asks for these but works without them, and they are thousands of files
# to unpack at every start. An empty wheel stands in for each.
LEFT_OUT = ("jedi", "pytz", "ssl")
LOADED_ON_IMPORT = ("scipy",)  # by the cell that imports it
# From this installation, so that the site has the versions that were tested.
REPACKED = ("anywidget", "babel", "comm", "ipywidgets", "psygnal", "tomli_w", "typing_extensions")

PACKAGE = Path(__file__).resolve().parents[1]
# psygnal's compiled modules only speed up the Python sources beside them.
NOT_PORTABLE = (".pyc", ".so", ".pyd", ".map")
NOT_NEEDED = {"..", "__pycache__", "tests", "labextension", "nbextension"}
INSTALLER_RECORDS = {"RECORD", "INSTALLER", "REQUESTED", "direct_url.json"}


def pyodide_files(source: Path) -> list[Path]:
    """The files of a Pyodide distribution that the workbook needs, apart from its lock file."""
    names = [*RUNTIME_FILES, *(each["file_name"] for each in _lock(source)["packages"].values())]
    if missing := [name for name in names if not (source / name).is_file()]:
        message = _("{folder} lacks {names}. Unpack the full Pyodide {version} there.")
        listed = ", ".join(missing)
        raise InputError(message.format(folder=source, names=listed, version=PYODIDE_VERSION))
    return [source / name for name in names]


def copy_pyodide(source: Path, target: Path) -> None:
    target.mkdir(parents=True)
    for path in pyodide_files(source):
        shutil.copyfile(path, target / path.name)
    (target / LOCK_FILE).write_text(json.dumps(_lock(source)), encoding="utf-8")


def _lock(source: Path) -> dict:
    """The distribution's list of packages, cut down to ours and all that they depend on."""
    try:
        lock = json.loads((source / LOCK_FILE).read_bytes())
        version, known = lock["info"]["version"], lock["packages"]
        kept, waiting = {}, [*LOADED_AT_START, *LOADED_ON_IMPORT]
        while waiting:
            name = waiting.pop().lower().replace("_", "-")
            if name not in kept and name not in LEFT_OUT:
                needs = [each for each in known[name]["depends"] if each not in LEFT_OUT]
                kept[name] = known[name] | {"depends": needs}
                waiting += needs
    except (OSError, ValueError, LookupError, TypeError):
        message = _(
            "{folder} is not a Pyodide distribution. Unpack the full Pyodide {version}, and name "
            "the folder that holds pyodide-lock.json."
        )
        raise InputError(message.format(folder=source, version=PYODIDE_VERSION)) from None
    if version != PYODIDE_VERSION:
        message = _("{folder} holds Pyodide {found}. The workbook needs version {version}.")
        raise InputError(message.format(folder=source, found=version, version=PYODIDE_VERSION))
    return lock | {"packages": kept}


def write_wheels(folder: Path) -> list[Path]:
    """Each wheel lies in a folder named by its contents, so no browser's cache hides a new one."""
    contents = {f"{name}-0": _empty_wheel(name) for name in ("mechkit", *LEFT_OUT)}
    contents["mechkit-0"] |= _own_files()
    contents |= {f"{name}-{distribution(name).version}": _installed(name) for name in REPACKED}
    written = []
    for name, files in contents.items():
        wheel = _zipped(files)
        path = folder / hashlib.sha256(wheel).hexdigest()[:10] / f"{name}-py3-none-any.whl"
        path.parent.mkdir(parents=True)
        path.write_bytes(wheel)
        written.append(path)
    return written


def _empty_wheel(name: str) -> dict[str, bytes]:
    metadata = f"Metadata-Version: 2.1\nName: {name}\nVersion: 0\n"
    return {f"{name}-0.dist-info/METADATA": metadata.encode()}


def _own_files() -> dict[str, bytes]:
    files = {}
    for path in PACKAGE.rglob("*"):
        name = PurePosixPath(path.relative_to(PACKAGE.parent).as_posix())
        # An installed package carries the notebooks, and with them the solutions.
        if path.is_file() and _is_needed(name) and name.parts[1] != "notebooks":
            files[str(name)] = path.read_bytes()
    return files


def _installed(name: str) -> dict[str, bytes]:
    paths = distribution(name).files or ()
    return {str(path): path.read_binary() for path in paths if _is_needed(path)}


def _is_needed(path: PurePosixPath) -> bool:
    if path.parent.name == "locale-data":  # Babel knows a thousand locales, in 30 MB
        return path.suffix != ".dat" or path.stem in ("root", *languages())
    is_record = path.parent.suffix == ".dist-info" and path.name in INSTALLER_RECORDS
    return not (is_record or path.suffix in NOT_PORTABLE or NOT_NEEDED & set(path.parts))


def _zipped(files: dict[str, bytes]) -> bytes:
    """With no dates, so that the same files give the same bytes."""
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name in sorted(files):
            archive.writestr(zipfile.ZipInfo(name), files[name], zipfile.ZIP_DEFLATED)
    return buffer.getvalue()
