// The two ways in which a view gets onto the page; output.py says why there are two.

/** Take over each saved picture of this explorer, whenever one appears, while the widget lives. */
function initialize({ model }) {
  const waiting = `.${model.get("setup").place}:not(.mk-live)`;
  const undo = [];
  const takeOver = (place) => {
    const [saved, view] = [[...place.childNodes], new View(model)];
    place.classList.add("mk-live");
    place.replaceChildren(view.root);
    undo.push(() => {
      view.close();
      place.classList.remove("mk-live");
      place.replaceChildren(...saved);
    });
  };
  const search = (node) => {
    if (!(node instanceof HTMLElement)) return;
    if (node.matches(waiting)) takeOver(node);
    else node.querySelectorAll(waiting).forEach(takeOver);
  };
  const watcher = new MutationObserver((changes) => {
    for (const { addedNodes } of changes) addedNodes.forEach(search);
  });
  watcher.observe(document.body, { childList: true, subtree: true });
  search(document.body);
  return () => {
    watcher.disconnect();
    for (const each of undo) each();
  };
}

/** Fill the element that the editor has made for the widget. */
function render({ model, el }) {
  const view = new View(model);
  el.append(view.root);
  return () => view.close();
}

export default { initialize, render };
