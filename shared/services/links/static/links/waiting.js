// Loads the page again when a hub's late answer has arrived, unless that would lose what was typed.
const waitingIn = (page) => page.querySelectorAll("[data-waiting]");
let hasTyped = false;
document.addEventListener("input", () => (hasTyped = true));

for (let tries = 0; tries < 90; tries++) {
  await new Promise((resolve) => setTimeout(resolve, 500));
  const reply = await fetch(location.href, { headers: { Accept: "text/html" } });
  const page = new DOMParser().parseFromString(await reply.text(), "text/html");
  if (waitingIn(page).length < waitingIn(document).length) {
    if (!hasTyped) location.reload();
    else for (const notice of waitingIn(document)) notice.firstElementChild.textContent = notice.dataset.arrived;
    break;
  }
}
