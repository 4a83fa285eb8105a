// Suggests Themata under a text box. data-suggest="go" opens the chosen one; "fill" puts its URL or notation in the box.
import { combobox, element } from "../web/combobox.js";

const siteSearch = document.querySelector(".site-search");
const themata = document.querySelector("meta[name=themata]").content;
const labelLanguage = document.querySelector("meta[name=label-language]").content;
const SHOWN = 8;

const fold = (text) =>
  text.normalize("NFKC").toLowerCase().replace(/\s/g, "").replace(/[ァ-ヶ]/g, (kana) => String.fromCharCode(kana.charCodeAt(0) - 0x60));

function option(thema, query) {
  const holds = (text) => fold(text).includes(fold(query));
  const inLabelLanguage = (nomen) => nomen.type === "preferred" && nomen.language === labelLanguage;
  const caption = thema.nomens.find(inLabelLanguage)?.text ?? thema.nomen.label;
  const other = (nomen) => nomen.type !== "hidden" && nomen.text !== caption && (holds(nomen.text) || holds(nomen.reading));
  const matched = holds(thema.nomen.term + caption) ? null : thema.nomens.find(other);
  return [
    element("span", { class: "notation" }, thema.nomen.term),
    " ",
    element(thema.withdrawn ? "s" : "span", {}, caption),
    element("span", { class: "matched" }, matched ? `← ${matched.text}` : ""),
    element("span", { class: "tag" }, thema.scheme_name),
  ];
}

function suggestUnder(input) {
  combobox(input, {
    async ask(text, signal) {
      const query = new URLSearchParams({ query: text, scheme: input.dataset.scheme ?? "", per_page: SHOWN });
      const reply = await fetch(`${themata}.json?${query}`, { signal });
      return { choices: reply.ok ? (await reply.json()).results : [] };
    },
    draw: (thema) => option(thema, input.value),
    choose(thema) {
      if (input.dataset.suggest !== "fill") return location.assign(thema.url);
      const isPlain = thema.nomen.term && thema.scheme === input.dataset.scheme && !thema.withdrawn;
      input.value = isPlain ? `${thema.nomen.term} ${thema.nomen.label}`.trim() : `${thema.nomen.label} <${thema.url}>`;
    },
  });
}

document.querySelectorAll("[data-suggest]").forEach(suggestUnder);
// For a library's readers, the box at the top of the page finds books.
if (siteSearch.getAttribute("action") === themata) suggestUnder(siteSearch.elements.query);
