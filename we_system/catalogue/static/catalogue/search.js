// Suggests authors and Works while a reader types. The search also works without this file.
import { combobox, element } from "../web/combobox.js";

const ownLibrary = document.querySelector("meta[name=held-by]")?.content;

for (const input of document.querySelectorAll(".site-search [name=query]")) {
  combobox(input, {
    async ask(text, signal) {
      const query = new URLSearchParams({ query: text, typing: 1, for_readers: 1, per_page: 7 });
      if (ownLibrary) query.set("held_by", ownLibrary);
      const reply = await (await fetch(`${input.form.action}.json?${query}`, { signal })).json();
      const agents = (reply.agents ?? []).map((agent) => ({ url: agent.url, heading: agent.name, detail: "" }));
      const works = (reply.results ?? []).map((work) => {
        const heading = work.display_titles[document.documentElement.lang] ?? work.title;
        const detail = [heading !== work.title && work.title, work.creators.slice(0, 3).join("; ")];
        return { url: work.url, heading, detail: detail.filter(Boolean).join(" · ") };
      });
      return { choices: [...agents.slice(0, 2), ...works] };
    },
    draw: (choice) => [choice.heading, " ", element("span", { class: "muted" }, choice.detail)],
    choose: (choice) => location.assign(new URL(choice.url).pathname),
  });
}
