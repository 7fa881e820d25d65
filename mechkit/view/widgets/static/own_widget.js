// A reader's own ipywidget, as a view that widget.js can put on the page.

class View {
  constructor(model) {
    const manager = model.widget_manager;
    this.root = document.createElement("div");
    this.shown = manager.get_model(model.get("setup").widget).then(async (widget) => {
      const view = await manager.create_view(widget);
      this.root.append(view.el);
      view.trigger("displayed");
      return view;
    });
  }

  close() {
    this.shown.then((view) => view.remove());
  }
}
