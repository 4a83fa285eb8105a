// Suggestions under a text box, for the mouse, the keyboard and screen readers.
const PAUSE_MS = 120;
let count = 0;

export function element(tag, attributes = {}, ...children) {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.append(...children);
  return made;
}

// ask(text, signal) gives { choices, problems }, draw(choice) the content of its line, and choose(choice) acts on it.
export function combobox(input, { ask, draw, choose, enterTakesFirst = false }) {
  const id = `suggestions-${++count}`;
  const label = input.getAttribute("aria-label") ?? input.labels[0].textContent;
  const list = element("ul", { id, role: "listbox", "aria-label": label, hidden: "" });
  const wrapper = element("div", { class: "combobox" });
  const hadFocus = document.activeElement === input;
  input.replaceWith(wrapper);
  wrapper.append(input, list);
  if (hadFocus) input.focus();
  Object.assign(input, { role: "combobox", autocomplete: "off", ariaAutoComplete: "list", ariaExpanded: "false" });
  input.setAttribute("aria-controls", id);
  let choices = [], active = -1, timer, pending;

  function show(found, problems = []) {
    choices = found;
    list.replaceChildren(
      ...found.map((choice, n) => element("li", { id: `${id}-${n}`, role: "option" }, ...draw(choice))),
      ...problems.map((text) => element("li", { role: "option", "aria-disabled": "true" }, text)));
    list.hidden = !list.children.length;
    input.ariaExpanded = String(!list.hidden);
    highlight(-1);
  }

  function highlight(n) {
    active = n;
    [...list.children].forEach((item, place) => item.setAttribute("aria-selected", String(place === n)));
    if (n < 0) input.removeAttribute("aria-activedescendant");
    else input.setAttribute("aria-activedescendant", `${id}-${n}`);
  }

  function close() {
    clearTimeout(timer);
    pending?.abort();
    show([]);
  }

  function take(choice) {
    choose(choice);
    close();
  }

  async function suggest() {
    pending = new AbortController();
    try {
      const { choices, problems } = await ask(input.value, pending.signal);
      show(choices, problems);
    } catch (error) {
      if (error.name !== "AbortError") show([]);
    }
  }

  input.addEventListener("input", () => {
    close();
    if (input.value.trim() && !input.value.includes("://")) timer = setTimeout(suggest, PAUSE_MS);
  });
  input.addEventListener("blur", close);
  input.addEventListener("keydown", (event) => {
    // While an input method is composing, these keys are its own.
    if (event.isComposing || !choices.length) return;
    if (event.key === "ArrowDown") highlight((active + 1) % choices.length);
    else if (event.key === "ArrowUp") highlight((active <= 0 ? choices.length : active) - 1);
    else if (event.key === "Enter" && (active >= 0 || enterTakesFirst)) take(choices[Math.max(active, 0)]);
    else if (event.key === "Escape") close();
    else return;
    event.preventDefault();
  });
  list.addEventListener("mousedown", (event) => {
    event.preventDefault();
    const choice = choices[[...list.children].indexOf(event.target.closest("li"))];
    if (choice) take(choice);
  });
}
