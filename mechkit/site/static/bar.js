// The bar above the notebook. It shows that Python is loading, says where the work is kept,
// downloads the hand-in, and offers a new edition that the student's own copy would hide.
// `words` is defined by pages.py.

const SLOW_SECONDS = 90;
const LOOK_EVERY_MS = 300;

const pause = () => new Promise((resolve) => setTimeout(resolve, LOOK_EVERY_MS));

function add(parent, tag, properties = {}) {
  return parent.appendChild(Object.assign(document.createElement(tag), properties));
}

async function fetchFresh(path) {
  const response = await fetch(`../${path}`, { cache: "no-cache" });
  if (!response.ok) throw new Error(`${path}: ${response.status}`);
  return response.json();
}

while (!window.jupyterapp) await pause();
const app = window.jupyterapp;
const editions = await fetchFresh("editions.json").catch(() => ({}));

const bar = add(document.body, "div", { className: "mk-bar" });
add(bar, "a", { href: "../index.html", textContent: words.chapters });
const progress = add(bar, "progress");
const status = add(bar, "span");
status.setAttribute("role", "status");
const downloadButton = add(bar, "button", { textContent: words.download });
const editionRow = add(bar, "div", { className: "mk-edition" });
const editionNote = add(editionRow, "span");
const renewButton = add(editionRow, "button", { textContent: words.renew });
let remark = { path: "", text: "" };

new ResizeObserver(() => {
  document.body.style.setProperty("--mk-bar-height", `${bar.offsetHeight}px`);
  window.dispatchEvent(new Event("resize"));
}).observe(bar);

function openNotebook() {
  const panel = app.shell.currentWidget;
  return panel?.sessionContext && panel.context?.isReady ? panel : null;
}

function onPress(button, action) {
  button.onclick = async () => {
    const { context } = openNotebook();
    const { path } = context;
    button.disabled = true;
    try {
      remark = { path, text: (await action(context)) ?? "" };
    } catch (error) {
      remark = { path, text: words.failed.replace("{reason}", error.message) };
    }
    button.disabled = false;
  };
}

onPress(downloadButton, async (context) => {
  // From the page and not from storage, so that it works even when the storage is full.
  const text = JSON.stringify(context.model.toJSON(), null, 1);
  const href = URL.createObjectURL(new Blob([text], { type: "application/x-ipynb+json" }));
  const download = context.path.split("/").pop();
  Object.assign(document.createElement("a"), { href, download }).click();
  await context.save();
});

async function unusedName(path) {
  const folder = path.split("/").slice(0, -1).join("/");
  const { content } = await app.serviceManager.contents.get(folder, { content: true });
  for (let number = 1; ; number++) {
    const name = path.replace(/\.ipynb$/, `-my-copy-${number}.ipynb`);
    if (!content.some((file) => file.path === name)) return name;
  }
}

onPress(renewButton, async (context) => {
  const { contents } = app.serviceManager;
  const store = (path, content) => contents.save(path, { type: "notebook", format: "json", content });
  const fresh = await fetchFresh(`files/${context.path}`);
  const name = await unusedName(context.path);
  await store(name, context.model.toJSON());
  await store(context.path, fresh);
  await context.revert();
  return words.kept.replace("{name}", name);
});

// A kernel calls itself idle before it has loaded, so wait for its first answer.
const kernels = new Map();
function loadingSeconds(panel) {
  const kernel = panel.sessionContext.session?.kernel;
  if (!kernel) return panel.sessionContext.isReady ? null : 0;
  if (!kernels.has(kernel)) {
    const state = { since: null };
    const wait = async () => {
      state.since = Date.now();
      await kernel.requestIsComplete({ code: "" }).catch(() => {});
      state.since = null;
    };
    kernels.set(kernel, state);
    panel.sessionContext.kernelChanged.connect(() => kernels.delete(kernel));
    kernel.statusChanged.connect((_, now) => now === "restarting" && wait());
    wait();
  }
  const { since } = kernels.get(kernel);
  return since && Math.round((Date.now() - since) / 1000);
}

function write(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

for (; ; await pause()) {
  const panel = openNotebook();
  const seconds = panel && loadingSeconds(panel);
  const sentences = [words.stored];
  if (seconds !== null) sentences[0] = words.loading.replace("{seconds}", seconds);
  if (seconds > SLOW_SECONDS) sentences.push(words.slow);
  if (!navigator.serviceWorker && !crossOriginIsolated) sentences.push(words.noFiles);
  write(status, sentences.join(" "));
  progress.hidden = seconds === null;
  downloadButton.hidden = !panel;

  const path = panel?.context.path;
  const outdated = path in editions && panel.model.getMetadata("mechkit_edition") !== editions[path];
  const note = [remark.path === path && remark.text, outdated && words.outdated].filter(Boolean);
  write(editionNote, `${note.join(" ")} `);
  renewButton.hidden = !outdated;
  editionRow.hidden = !note.length;
}
