// Related books for any OPAC page: <script async src="https://…/widget.js" data-url="…">, or data-isbn, or data-record.
// It keeps to a shadow root of its own, defines no globals, and shows nothing unless it has something to show.
(() => {
  "use strict";
  const script = document.currentScript;
  const base = script.src.replace(/\/widget\.js(\?.*)?$/, "");
  const { url, isbn, record, source, link, target, lang = document.documentElement.lang, limit = 5 } = script.dataset;
  const inJapanese = lang.startsWith("ja");
  const HEADINGS = {
    "": ["Related works", "関連する著作"],
    edition: ["Other editions", "ほかの版"],
    translation: ["In other languages", "ほかの言語"],
    "other-form": ["In other forms", "ほかの表現形式"],
    "part-or-whole": ["Parts and wholes", "部分・全体"],
    "same-series": ["In the same series", "同じシリーズ"],
    "related-work": ["Sequels, adaptations and the like", "続編・翻案など"],
    "same-subject": ["On the same subject", "同じ主題"],
    "mapped-subject": ["On a corresponding subject", "対応する主題"],
    "linked-subject": ["On a subject that goes with it", "結びつきのある主題"],
  };
  // Under the other headings, a Work takes one place however many editions it has.
  const EVERY_EDITION = ["edition", "translation", "other-form"];
  const STYLE = `
    :host { display: block; margin: 1em 0; }
    section { padding: .8em 1em; border: 1px solid #8886; border-radius: .5em; overflow-wrap: anywhere; }
    h2 { margin: 0; font-size: 1.05em; }
    h3 { margin: .7em 0 .1em; font-size: .9em; }
    ul { margin: 0; padding-left: 1.2em; }
    summary { cursor: pointer; font-size: .9em; }
    p { margin: .7em 0 0; font-size: .9em; }
    a { color: inherit; }
    small { display: block; opacity: .8; }`;

  function element(tag, ...children) {
    const made = document.createElement(tag);
    made.append(...children);
    return made;
  }

  function address({ manifestation_url: hubUrl, details }) {
    // Only our own books have a number in the library's system.
    if (!link || (link.includes("{record}") && !details.record)) return details.opac_url || hubUrl;
    const values = { id: hubUrl.split("/").pop(), url: encodeURIComponent(hubUrl), record: encodeURIComponent(details.record) };
    return link.replace(/\{(id|url|record)\}/g, (_, name) => values[name]);
  }

  function item(book) {
    const { translators = [], illustrators = [], language, version, edition, publisher, date, series, format, call_number: shelf } = book.details;
    const anchor = element("a", book.title);
    anchor.href = address(book);
    const by = translators.length && (inJapanese ? `${translators.join("、")} 訳` : `translated by ${translators.join("; ")}`);
    const shelved = shelf && `${inJapanese ? "請求記号" : "Call number"} ${shelf}`;
    const drawn = illustrators.length && (inJapanese ? `${illustrators.join("、")} 絵` : `illustrated by ${illustrators.join("; ")}`);
    const facts = [by, drawn, book.kind !== "edition" && language, version, edition, publisher, date, series, format, shelved];
    // The first step is this book's own Work, and the last is mostly the title again.
    const steps = book.via.filter((step, at) => step.type !== "expression" && (at || book.via.length < 3));
    const path = steps.map((step) => step.label).filter((label) => label !== book.title);
    const mark = book.is_next ? [element("strong", inJapanese ? "次: " : "Next: ")] : [];
    const lines = [facts.filter(Boolean).join(" · "), path.filter(Boolean).join(" → ")];
    return element("li", ...mark, anchor, ...lines.filter((line) => line && line !== book.title).map((line) => element("small", line)));
  }

  function onePerWork(books) {
    const workOf = (book) => book.via.at(-1).url;
    return books.filter((book, at) => books.findIndex((other) => workOf(other) === workOf(book)) === at);
  }

  // The list opens at the book before this one, so that the next is in sight. The rest are a click away.
  function lists(books) {
    const next = books.findIndex((book) => book.is_next);
    const start = Math.max(0, Math.min(next - (limit > 1), books.length - limit));
    const end = start + Number(limit);
    const list = (some) => element("ul", ...some.map(item));
    const folded = (some, english, japanese) =>
      some.length ? [element("details", element("summary", inJapanese ? `${japanese}${some.length}冊` : `${some.length} ${english}`), list(some))] : [];
    return [...folded(books.slice(0, start), "earlier", "前の"), list(books.slice(start, end)), ...folded(books.slice(end), "more", "ほか")];
  }

  function show(books, page) {
    const heading = (tag, kind) => element(tag, HEADINGS[kind][inJapanese ? 1 : 0]);
    const section = element("section", heading("h2", ""));
    for (const kind of Object.keys(HEADINGS)) {
      const found = books.filter((book) => book.kind === kind);
      if (found.length) section.append(heading("h3", kind), ...lists(EVERY_EDITION.includes(kind) ? found : onePerWork(found)));
    }
    const onward = element("a", inJapanese ? "この本と関連する著作のページへ" : "See this book with its related works");
    onward.href = page;
    section.append(element("p", onward));
    const host = element("div");
    host.className = "hikobae-related";
    const root = host.attachShadow({ mode: "open" });
    // A constructed sheet needs no leave from the page's content security policy.
    const sheet = new CSSStyleSheet();
    sheet.replaceSync(STYLE);
    root.adoptedStyleSheets = [sheet];
    root.append(section);
    if (target) document.querySelector(target)?.append(host);
    else script.after(host);
  }

  const byNumber = record && { record, ...(source === undefined ? {} : { source }) };
  const query = new URLSearchParams({ ...(url ? { manifestation_url: url } : byNumber || { isbn }), per_page: 450 });
  const options = { headers: { "Accept-Language": inJapanese ? "ja" : "en" }, credentials: "omit", signal: AbortSignal.timeout(5000) };
  fetch(`${base}/related.json?${query}`, options)
    .then((reply) => reply.json())
    .then(({ results, book: page }) => {
      const books = results.filter((book) => /^https?:\/\//.test(book.manifestation_url) && !book.says_little);
      if (books.length) show(books, page);
    })
    .catch(() => {});
})();
