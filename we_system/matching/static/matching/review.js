// Answers from the keyboard. The form works without this.
const form = document.querySelector("form.review");
const pairs = [...document.querySelectorAll(".review .pair")];
let current = pairs[0];

function goTo(pair) {
  if (!pair) return;
  current.classList.remove("current");
  current = pair;
  current.classList.add("current");
}

function move(step) {
  goTo(pairs[pairs.indexOf(current) + step]);
  current.focus({ preventScroll: true });
  current.scrollIntoView({ block: "nearest" });
}

function answer(key, forAll) {
  const inputIn = (pair) => pair.querySelector(`[data-key="${key}"]`);
  const input = inputIn(current);
  if (!input) return false;
  const unanswered = pairs.filter((pair) => pair.querySelector("[data-key=u]").checked);
  const everyPair = forAll && input.type === "radio";
  for (const pair of everyPair ? (key === "u" ? pairs : unanswered) : [current]) inputIn(pair).click();
  if (input.type === "radio" && key !== "u" && !everyPair) move(1);
  return true;
}

function onKey(event) {
  const isTyping = event.target.matches("input:not([type=radio], [type=checkbox]), textarea, select");
  if (isTyping || event.ctrlKey || event.metaKey || event.altKey) return;
  // With a Japanese input method on, only the code tells the letter.
  const key = /^[a-z]$/i.test(event.key) ? event.key.toLowerCase() : event.code.match(/^Key(.)$/)?.[1].toLowerCase();
  if (event.key === "Enter" && !event.target.matches("a, button")) form.requestSubmit();
  else if (key === "j" || key === "k") move(key === "j" ? 1 : -1);
  else if (!key || !answer(key, event.shiftKey)) return;
  event.preventDefault();
}

if (form) {
  form.querySelector("[data-with-script]").hidden = false;
  form.addEventListener("focusin", (event) => goTo(event.target.closest(".pair")));
  document.addEventListener("keydown", onKey);
  goTo(current);
}
