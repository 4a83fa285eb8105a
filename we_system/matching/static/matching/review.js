// Answers from the keyboard. The form works without this.
const form = document.querySelector("form.review");
const pairs = [...document.querySelectorAll(".review .pair")];
let current = pairs[0];
let firstOfGroup = null;

function goTo(pair) {
  if (!pair) return;
  if (pair !== current) beginGroup(null);
  current.classList.remove("current");
  current = pair;
  current.classList.add("current");
}

function move(step) {
  goTo(pairs[pairs.indexOf(current) + step]);
  current.focus({ preventScroll: true });
  current.scrollIntoView({ block: "nearest" });
}

function beginGroup(member) {
  firstOfGroup?.classList.remove("first-of-group");
  firstOfGroup = member;
  member?.classList.add("first-of-group");
}

// The first number typed begins a group, and each further one joins it.
function sort(number) {
  const members = [...current.querySelectorAll("[data-member]")];
  const member = members[number - 1];
  if (!member || !current.querySelector("select")) return;
  if (!firstOfGroup || member === firstOfGroup) return beginGroup(member);
  const [earlier, later] = members.filter((each) => each === member || each === firstOfGroup);
  later.querySelector("select").value = earlier.dataset.member;
  beginGroup(earlier);
  markSorted(current);
}

function markSorted(pair) {
  if (!pair.querySelector(":is([data-key=v], [data-key=p]):checked")) pair.querySelector("[data-key=g]").checked = true;
}

function onChange({ target }) {
  const pair = target.closest(".pair");
  if (target.matches("select")) markSorted(pair);
  else if (target.matches("[data-key=y], [data-key=n], [data-key=u]")) {
    for (const select of pair.querySelectorAll("select")) select.value = "";
  }
}

function answer(key, forAll) {
  const inputIn = (pair) => pair.querySelector(`[data-key="${key}"]`);
  const input = inputIn(current);
  if (!input) return false;
  beginGroup(null);
  const unanswered = pairs.filter((pair) => pair.querySelector("[data-key=u]").checked);
  const everyPair = forAll && input.type === "radio";
  for (const pair of everyPair ? (key === "u" ? pairs : unanswered) : [current]) inputIn(pair).click();
  if (input.type === "radio" && key !== "u" && !everyPair) move(1);
  return true;
}

function onKey(event) {
  const isTyping = event.target.matches("input:not([type=radio], [type=checkbox]), textarea");
  if (isTyping || event.ctrlKey || event.metaKey || event.altKey) return;
  // With a Japanese input method on, only the code tells the letter.
  const key = /^[a-z]$/i.test(event.key) ? event.key.toLowerCase() : event.code.match(/^Key(.)$/)?.[1].toLowerCase();
  const digit = event.code.match(/^(?:Digit|Numpad)(\d)$/)?.[1];
  if (event.key === "Enter" && !event.target.matches("a, button, select")) form.requestSubmit();
  else if (digit) sort(Number(digit) || 10);
  else if (event.code === "Comma") beginGroup(null);
  else if (key === "t" && form.elements.take) form.requestSubmit(form.elements.take);
  else if (key === "j" || key === "k") move(key === "j" ? 1 : -1);
  else if (!key || !answer(key, event.shiftKey)) return;
  event.preventDefault();
}

if (form) {
  form.querySelector("[data-with-script]").hidden = false;
  form.addEventListener("focusin", (event) => goTo(event.target.closest(".pair")));
  form.addEventListener("change", onChange);
  document.addEventListener("keydown", onKey);
  goTo(current);
}
