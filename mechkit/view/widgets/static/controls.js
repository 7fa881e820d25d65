// Sliders, steppers, choices and checkboxes. Each maker returns its inputs and a way to show a value.

function slider(control, change, { decimalMark, words }, tell) {
  const { step } = control;
  const [least, most] = [control.limits[0] ?? -Infinity, control.limits[1] ?? Infinity];
  const format = (value) => `${Number(value.toPrecision(6))}`.replace(".", decimalMark);
  const range = html("input", { type: "range", step });
  const box = html("input", { type: "text", inputMode: "decimal", className: "mk-number" });
  const restore = () => Object.assign(range, { min: control.low, max: control.high });
  restore();
  let current;
  let typing = false;
  const show = (value) => {
    current = value;
    // The range stretches by whole steps, so that the knob keeps landing on round numbers.
    const beyond = (gap) => step * Math.ceil(gap / step - 1e-9);
    const [low, high] = [Number(range.min), Number(range.max)];
    if (value < low) range.min = Number((low - beyond(low - value)).toPrecision(12));
    if (value > high) range.max = Number((high + beyond(value - high)).toPrecision(12));
    range.value = value;
    if (!typing) box.value = format(value);
  };
  range.oninput = () => {
    show(clamp(range.valueAsNumber, least, most));
    change(current);
  };
  box.oninput = () => (typing = true);
  box.onblur = () => (typing = false);
  box.onchange = () => {
    const text = box.value;
    const typed = Number(text.replace(",", ".").replace("−", "-").replace(/\s/g, "") || NaN);
    typing = false;
    show(Number.isFinite(typed) ? clamp(typed, least, most) : current);
    change(current);
    if (typed === current) return;
    let sentence = typed > current ? words.tooHigh : words.tooLow;
    if (!Number.isFinite(typed)) sentence = words.notNumber;
    const fields = { name: control.label, typed: text, value: format(current) };
    tell(sentence.replace(/\{(\w+)\}/g, (_all, field) => fields[field]));
  };
  const unit = html("span", { className: "mk-unit" }, control.unit);
  return { inputs: [range, box, unit], show, restore };
}

function choice(control, change) {
  const select = html("select", {}, ...control.options.map((name) => html("option", {}, name)));
  select.onchange = () => change(select.selectedIndex);
  return { inputs: [select], show: (index) => (select.selectedIndex = index) };
}

function checkbox(control, change) {
  const box = html("input", { type: "checkbox" });
  box.onchange = () => change(box.checked);
  return { inputs: [box], show: (value) => (box.checked = value) };
}

function stepper(control, change, { words }) {
  let [step, count] = [1, 1];
  const go = (wanted) => {
    show(clamp(wanted, 1, count), count);
    change(step);
  };
  const back = button(`‹ ${words.back}`, () => go(step - 1), "mk-back");
  const next = button(`${words.next} ›`, () => go(step + 1), "mk-next");
  const range = html("input", { type: "range", min: 1, step: 1 });
  range.oninput = () => go(range.valueAsNumber);
  const place = html("span", { className: "mk-step", role: "status" });
  const show = (value, last) => {
    [step, count] = [value, last];
    Object.assign(range, { max: count, value: step });
    place.textContent = `${step} / ${count}`;
    back.ariaDisabled = step === 1;
    next.ariaDisabled = step === count;
  };
  return { inputs: [back, next, range, place], show };
}

function button(label, onclick, className = "") {
  return html("button", { type: "button", onclick, className }, ...richText(label));
}

/** All controls of an explorer. `ask` sends a request to Python. */
class Controls {
  constructor(setup, ask) {
    const grid = html("div", { className: "mk-grid" });
    const strip = html("div", { className: "mk-strip" });
    const steps = html("div", { className: "mk-strip" });
    this.told = html("p", { className: "mk-told", role: "alert" });
    this.rows = setup.controls.map((control) => {
      const { name, kind } = control;
      const change = (value) => {
        this.tell("");
        ask({ set: { [name]: value } });
      };
      const make = { slider, stepper, choice, checkbox }[kind];
      const { inputs, show, restore } = make(control, change, setup, (text) => this.tell(text));
      const label = html("span", { className: "mk-label" }, ...richText(control.label));
      const row = html(inputs.length > 1 ? "div" : "label", { className: `mk-control mk-${kind}` });
      row.append(label, ...inputs);
      row.dataset.name = name;
      for (const input of row.querySelectorAll("input, select")) input.ariaLabel = label.textContent;
      ({ checkbox: strip, stepper: steps }[kind] ?? grid).append(row);
      return { name, row, show, restore };
    });
    strip.append(...setup.buttons.map((label, press) => button(label, () => ask({ press }))));
    this.element = html("div", { className: "mk-controls" }, grid, strip, steps, this.told);
  }

  /** Say why a typed value was not taken. The sentence stays until a control is moved. */
  tell(sentence) {
    this.told.replaceChildren(...richText(sentence));
  }

  /** Give stretched sliders their first ranges. */
  restore() {
    this.tell("");
    for (const { restore } of this.rows) restore?.();
  }

  show(values, hidden, counts) {
    for (const { name, row, show } of this.rows) {
      show(values[name], counts[name]);
      row.hidden = hidden.includes(name);
    }
  }
}
