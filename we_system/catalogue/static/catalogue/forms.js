// Type-ahead and extra rows. Every form also works without this file.
import { combobox, element } from "../web/combobox.js";

function describe(record) {
  const distinction = [record.dates, record.qualifier].filter(Boolean).join(", ");
  const name = record.name && distinction ? `${record.name} (${distinction})` : record.name;
  const heading = record.title || name || `${record.term ?? ""} ${record.label ?? ""}`.trim() || `#${record.id}`;
  const details = [record.scheme, record.reading, record.language, record.content_type, record.version];
  return { heading, detail: [...(record.creators ?? []), ...details].filter(Boolean).join(" · "), url: record.url };
}

// Lines that would read alike get their records' numbers.
function toldApart(choices) {
  const line = (choice) => `${choice.heading} ${choice.detail}`;
  return choices.map((choice) => {
    if (!choices.some((other) => other !== choice && line(other) === line(choice))) return choice;
    return { ...choice, detail: `${choice.detail} #${choice.url.split("/").pop()}`.trim() };
  });
}

function tick(input, choice) {
  const options = document.getElementById(`${input.dataset.ticks}-options`);
  let box = [...options.querySelectorAll("input")].find((each) => each.value === choice.url);
  if (!box) {
    box = element("input", { type: "checkbox", name: input.dataset.ticks, value: choice.url });
    options.append(element("label", {}, box, ` ${choice.heading}`));
  }
  box.checked = true;
  input.value = "";
}

function makeCombobox(input) {
  const picked = input.closest(".list-row")?.querySelector("[type=hidden]");
  input.addEventListener("input", () => picked && (picked.value = ""));
  combobox(input, {
    enterTakesFirst: "ticks" in input.dataset,
    async ask(text, signal) {
      const query = new URLSearchParams({ query: text, typing: 1, volumes: 1, per_page: 8 });
      const reply = await (await fetch(`${input.dataset.suggest}.json?${query}`, { signal })).json();
      return { choices: toldApart((reply.results ?? []).map(describe)), problems: reply.unavailable ?? (reply.detail ? [reply.detail] : []) };
    },
    draw: (choice) => [choice.heading, " ", element("span", { class: "muted" }, choice.detail)],
    choose(choice) {
      if (input.dataset.ticks) tick(input, choice);
      else if (picked) [input.value, picked.value] = [choice.heading, choice.url];
      else input.value = `${choice.heading} <${choice.url}>`;
    },
  });
}

for (const rows of document.querySelectorAll(".list-rows")) {
  const blank = rows.lastElementChild.cloneNode(true);
  const add = element("button", { type: "button", class: "small" }, rows.dataset.addLabel);
  add.addEventListener("click", () => {
    const row = rows.appendChild(blank.cloneNode(true));
    row.querySelectorAll("[data-suggest]").forEach(makeCombobox);
    row.querySelector("input, select").focus();
  });
  rows.after(add);
}
document.querySelectorAll("[data-suggest]").forEach(makeCombobox);

// The desk is one form with several buttons. Enter presses the one that belongs to the field's section.
document.addEventListener("keydown", (event) => {
  if (event.key !== "Enter" || event.isComposing || event.defaultPrevented || !event.target.matches("input")) return;
  const button = event.target.closest("[data-section]")?.querySelector("[data-default]");
  if (button) {
    event.preventDefault();
    button.click();
  }
});
