"""Install the workbook into .venv beside this file, and open it.

python start.py                     open the first notebook in JupyterLab
python start.py --lang ru           open the Russian edition
python start.py --solutions         also copy the worked solutions
python start.py test [OPTION ...]   run the tests and every notebook; options go to pytest
python start.py refresh [FILE ...]  run notebooks and save their outputs
python start.py key [OPTION ...]    print the lecturer's key
python start.py mark FOLDER         mark a folder or ZIP of students' notebooks
python start.py site FOLDER         build the workbook as a web site
python start.py report FILE         write the report on a mechanism file
python start.py install [--dev]     only install; --dev adds the tools for testing

Your work is kept in the folder mechkit-workbook, beside this file.
Other options, such as --no-browser or --port=8900, go to JupyterLab.
"""

# Keep to ASCII and to syntax that Python 2.7 parses, so that an old Python can say it is too old.
import glob
import hashlib
import io
import json
import os
import re
import signal
import subprocess
import sys

ROOT = os.path.dirname(os.path.abspath(__file__))
VENV = os.path.join(ROOT, ".venv")
WHEELS = os.path.join(ROOT, "wheels")
WINDOWS = os.name == "nt"
PYTHON = os.path.join(VENV, "Scripts", "python.exe") if WINDOWS else VENV + "/bin/python"
BASE, DEV, SITE = "requirements.txt", "requirements-dev.txt", "requirements-site.txt"
WORKING_COPY = os.path.join(ROOT, "mechkit-workbook")

# The path is relative, so the folder may be moved, and its name needs no encoding.
LINK_PACKAGE = """
import os, sys, sysconfig
site = sysconfig.get_path("purelib")
with open(os.path.join(site, "mechkit.pth"), "w", encoding="ascii") as file:
    file.write(os.path.relpath(os.path.dirname(sys.prefix), site) + "\\n")
"""
HAS_PIP = """
import importlib.metadata, sys
sys.exit(sys.version_info < (3, 11) or not any(
    found.read_text("RECORD") for found in importlib.metadata.distributions(name="pip")
))
"""
# matplotlib builds its font cache on first use, and would say so in the middle of a chapter.
WARM_UP = "import matplotlib.font_manager"

translations = {}


class Failure(Exception):
    pass


def _(message):
    """In English, where the output's code page would turn the translation into question marks."""
    local = translations.get(message, message)
    return local if printable(local) == local else message


def printable(text):
    encoding = sys.stdout.encoding or "ascii"
    return text.encode(encoding, "replace").decode(encoding)


def read(path):
    try:
        with io.open(path, encoding="utf-8") as file:
            return file.read()
    except EnvironmentError:
        return ""


def load_translations(arguments):
    """Read this file's catalogue without babel, which is not installed yet."""
    chosen = re.search(r"--lang[= ](\w+)", " ".join(arguments))
    if not chosen or sys.version_info[0] < 3:
        return
    language = chosen.group(1).lower()
    text = read(os.path.join(ROOT, "mechkit", "locale", language, "installer.po"))
    for entry in re.findall(r'msgid ((?:".*"\n)+)msgstr ((?:".*"\n)+)', text):
        english, local = ("".join(map(json.loads, part.splitlines())) for part in entry)
        translations[english] = local or english


def say(message):
    print(printable(message))
    sys.stdout.flush()


def succeeds(*command):
    try:
        return subprocess.call(command) == 0
    except OSError:
        return False


def stamp(requirements):
    """The file that marks a finished install, and what it holds while that install is current."""
    digest = hashlib.sha256(read(os.path.join(ROOT, requirements)).encode()).hexdigest()
    return os.path.join(VENV, requirements + ".installed"), digest


def is_installed(requirements):
    path, digest = stamp(requirements)
    return read(path) == digest


def environment_runs():
    """False after a move to another machine, or when its Python was removed or upgraded."""
    probe = "import sys, importlib.util as u; sys.exit(not u.find_spec('jupyterlab'))"
    return succeeds(PYTHON, "-c", probe)


def lock():
    """Keep a second start from clearing the environment that the first is still filling."""
    try:
        file = open(VENV + ".lock", "wb")  # noqa: SIM115
    except OSError:
        raise Failure(
            _("This folder is read-only. Copy it to a folder of your own and start again there.")
        )
    try:
        if WINDOWS:
            import msvcrt

            msvcrt.locking(file.fileno(), msvcrt.LK_NBLCK, 1)
        else:
            import fcntl

            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except (BlockingIOError, PermissionError):
        raise Failure(_("The workbook is being installed in another window. Wait for it to end."))
    except OSError:
        pass  # a network drive without locks
    return file


def create_environment():
    """An install of ours that never finished may have left half a package, so it starts afresh.

    A working environment that someone made here by hand is used as it is, never cleared.
    """
    say(_("Creating the environment in {folder}").format(folder=VENV))
    ours = os.path.join(VENV, "made-by-start.txt")
    by_hand = not os.path.exists(ours) and succeeds(PYTHON, "-c", HAS_PIP)
    base_python = getattr(sys, "_base_executable", sys.executable)
    if not by_hand and succeeds(base_python, "-m", "venv", "--clear", VENV):
        open(ours, "wb").close()
    if not (succeeds(PYTHON, "-c", HAS_PIP) and succeeds(PYTHON, "-c", LINK_PACKAGE)):
        raise Failure(
            _(
                "The environment could not be created. Close other windows of the workbook and "
                "start again. On Debian or Ubuntu, first run: sudo apt install python3-venv"
            )
        )


def install(requirements):
    say(_("Installing the packages. This is done once and takes a few minutes."))
    command = [PYTHON, "-m", "pip", "install", "--disable-pip-version-check", "--prefer-binary"]
    if glob.glob(os.path.join(glob.escape(WHEELS), "*.whl")):
        command += ["--no-index", "--find-links", WHEELS]
    command += ["-r", os.path.join(ROOT, requirements)]
    if not (succeeds(*command) and succeeds(PYTHON, "-c", WARM_UP)):
        raise Failure(
            _(
                "The installation did not finish; the reason is above. Check the internet "
                "connection and the free disk space, then start again. On Windows, a very long "
                "path also stops it: move this folder to a short one, such as C:\\tmm."
            )
        )
    path, digest = stamp(requirements)
    with open(path, "w", encoding="ascii") as file:
        file.write(digest)


def prepare(wanted):
    usable = os.path.exists(stamp(BASE)[0]) and environment_runs()
    if usable and all(map(is_installed, wanted)):
        return
    if not usable and sys.maxsize < 2**32:  # SciPy and matplotlib have no such wheels
        raise Failure(
            _(
                "The workbook needs a 64-bit Python, and this one is 32-bit. Remove it, install "
                "the 64-bit one from https://www.python.org/downloads/ and start again."
            )
        )
    with lock():
        if not usable:
            create_environment()
        for requirements in wanted:
            if not (usable and is_installed(requirements)):
                install(requirements)


def plan(arguments):
    """The requirement files that the command line needs, and what to give Python after that."""
    skip = 2 if arguments[:1] == ["--lang"] else int("".join(arguments).startswith("--lang="))
    language, command, rest = arguments[:skip], "".join(arguments[skip:][:1]), arguments[skip + 1 :]
    if command == "install":
        return [BASE, DEV] if "--dev" in rest else [BASE], None
    if command == "test":
        examples = ["--nbval", "--nbval-current-env", "--doctest-modules"]
        cores = ["-n", "logical", "--maxprocesses", "4", "--dist", "loadscope"]
        os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
        os.chdir(ROOT)
        return [BASE, DEV], ["-m", "pytest"] + examples + cores + rest
    if command == "refresh":
        return [BASE], [os.path.join(ROOT, "tools", "refresh.py")] + rest
    if command in ("key", "mark", "report", "site"):
        wanted = [BASE, SITE] if command == "site" else [BASE]
        return wanted, ["-m", "mechkit", command] + language + rest
    if command and not command.startswith("-"):
        message = _("There is no command {name}. See: python start.py --help")
        raise Failure(message.format(name=command))
    return [BASE], ["-m", "mechkit", "lab", WORKING_COPY] + arguments


def main(arguments):
    load_translations(arguments)
    if sys.version_info < (3, 11):
        raise Failure(
            _(
                "The workbook needs Python 3.11 or newer, and this is Python {version}. "
                "Install a newer one from https://www.python.org/downloads/ and start again."
            ).format(version=sys.version.split()[0])
        )
    if arguments[:1] in (["-h"], ["--help"]):
        say(__doc__)
        return 0
    if not os.path.isdir(os.path.join(ROOT, "mechkit")):
        raise Failure(
            _("start.py is not in the workbook's folder. Unpack the whole archive first.")
        )
    wanted, command = plan(arguments)
    prepare(wanted)
    if command is None:
        return 0
    os.environ["PATH"] = os.path.dirname(PYTHON) + os.pathsep + os.environ.get("PATH", "")
    if not WINDOWS:
        os.execv(PYTHON, [PYTHON] + command)
    signal.signal(signal.SIGINT, lambda *ignored: None)  # Ctrl+C is the child's to answer
    return subprocess.call([PYTHON] + command)


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        say(_("Interrupted. Start again to finish the installation."))
        sys.exit(130)
    except Failure as failure:
        say(str(failure))
        if WINDOWS and sys.stdin.isatty():  # after a double click the window would vanish unread
            say(_("Press Enter to close."))
            sys.stdin.readline()
        sys.exit(1)
