// Follows the link once the library has stopped and answers again.
const next = document.getElementById("next");
let hasStopped = false;

async function look() {
  const answers = await fetch(next.dataset.health, { cache: "no-store" }).then((reply) => reply.ok, () => false);
  if (answers && hasStopped) {
    location.assign(next.href);
    return;
  }
  hasStopped ||= !answers;
  setTimeout(look, 500);
}

look();
