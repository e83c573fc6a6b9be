// Searches all reports. Their text is loaded at the first use; reportgen/render/web/search.py packs it.
{
  const form = document.querySelector("form.search");
  const [input, status, list, more] = ["input", "[role=status]", "ol", "button"].map((selector) =>
    form.querySelector(selector),
  );
  const source = new URL(form.dataset.source, location.href);
  const AT_A_TIME = 20;
  const PLAIN = { "\xf8": "o", "\xdf": "ss", "\xe6": "ae", "\u0111": "d", "\u0142": "l", "\u0131": "i", "\u2019": "'" };
  // Without capitals or accents, and with a space for every kind of dash.
  const fold = (text) =>
    text.normalize("NFKD").toLowerCase().replace(/\p{M}|\xad/gu, "").replace(/[\p{Pd}\u2212]/gu, " ").replace(/[^ -~]/g, (c) => PLAIN[c] ?? c);
  // Spellings that find each other: British and American English, and Spanish coste and costo.
  const SPELLINGS = [
    "(?<=\\w\\w[iy])[sz](?=[aei]|$)", "(?<=\\w\\w)ou?r", "(?<=\\w[tb])(?:re|er)(?=s?\\b)", "(?<=\\w\\we)ll?", "(?<=\\wen)[sc]e",
    "(?<=\\w)age?ing", "(?<=progra)m(?:me)?", "(?<=cost)[eo]",
  ];
  const VARIANT = new RegExp(SPELLINGS.map((spelling) => `(${spelling})`).join("|"), "g");
  // A word as a pattern that also finds its other spellings and its singular. A number is found whole.
  const pattern = (word) => {
    const text = word.replace(/(?<=\p{L}{3}[^s])s$/u, "").replace(/[\\^$.*+?()[\]{}|/]/g, "\\$&");
    const spelt = text.replace(VARIANT, (...found) => SPELLINGS[found.slice(1).findIndex(Boolean)].replace(/\(\?<?=.*?\)/g, ""));
    return /^[\d.,]+$/.test(word) ? `(?<!\\d[.,])${text}(?![.,]?\\d)` : spelt + (word.endsWith("s") ? "s?" : "");
  };
  // Words match side by side from the start of a word, in the scripts that part their words with spaces.
  const finder = (...words) =>
    new RegExp(`(?<![\\p{sc=Latin}\\p{sc=Cyrillic}\\p{sc=Greek}\\d])${words.map(pattern).join("\\p{L}* ")}`, "gu");
  const has = (folded, term) => folded.search(term) >= 0;

  let sections, loading, hits, terms, pairs;
  const unpack = ({ phrases, reports }) => {
    const sentence = (packed) => {
      const [place, ...numbers] = String(packed).split(" ");
      return phrases[place].map((words, n) => words + (numbers[n] ?? "")).join("");
    };
    return reports.flatMap((report) => {
      const address = new URL(report.address, source);
      const isHere = [location.pathname, `${location.pathname}index.html`].includes(address.pathname);
      const name = [report.group, report.title].filter(Boolean).join(" \u203a ");
      const [names, groups] = [report.names, report.groups].map((titles) => titles.map(fold));
      return report.sections.map(([anchor, ...packed], place) => {
        const [own, ...sentences] = packed.map(sentence);
        const [heading, within] = anchor ? [own, name] : [report.title, report.group ?? ""];
        return {
          href: address.href + (anchor && `#${anchor}`),
          language: report.language,
          isTop: !anchor,
          depth: place / report.sections.length,
          isHere, heading, within, sentences,
          folded: { names, groups, heading: anchor ? fold(heading) : "", text: fold(sentences.join(" ")) },
        };
      });
    });
  };
  const load = () =>
    (loading ??= new Promise((done) => {
      const script = Object.assign(document.createElement("script"), { src: source });
      script.onload = script.onerror = () => {
        if (window.reportgenSearch) sections = unpack(window.reportgenSearch);
        else loading = null;
        done();
      };
      document.head.append(script);
    }));

  // The more of a report's name is typed, in any of its languages, the likelier it is the one that is meant.
  const naming = (names) =>
    Math.max(0, ...names.map((name) => terms.filter((term) => has(name, term)).length ** 2 / name.split(" ").length));
  // Every term must be there. Those in a name choose the report, and the others choose its section:
  // by its heading, then by terms that stand side by side, then by how often it uses them.
  // The chapters come before the annex.
  const score = ({ folded: { names, groups, heading, text }, isTop, isHere, depth }) => {
    const others = terms.filter((term) => ![...names, ...groups].some((name) => has(name, term)));
    if (!others.every((term) => has(heading, term) || has(text, term))) return 0;
    const found = (others.length ? others : terms).filter((term) => has(heading, term) || has(text, term));
    if (!found.length && !isTop) return 0;
    const uses = (term) => text.match(term)?.length ?? 0;
    const byTerms = found.reduce((sum, term) => sum + (5 + 3 / heading.split(" ").length) * has(heading, term) + 2 - 2 / (1 + uses(term)), 0);
    const byPairs = pairs.filter((pair) => has(heading, pair) || has(text, pair)).length;
    const own = others.length ? byTerms + 5 * byPairs : isTop ? 40 : byTerms / 4;
    return own + 20 * naming(names) + 8 * naming(groups) + 2 * isHere + 2 * (1 - depth);
  };

  const element = (tag, ...children) => {
    const node = document.createElement(tag);
    node.append(...children); // a string becomes text, never markup
    return node;
  };
  const marked = (text) => {
    const letters = [...text];
    const pieces = letters.map(fold);
    const owners = pieces.flatMap((piece, n) => Array(piece.length).fill(n));
    const [folded, lit] = [pieces.join(""), new Set()];
    for (const term of terms)
      for (const { index, 0: word } of folded.matchAll(term))
        for (const n of owners.slice(index, index + word.length)) lit.add(n);
    const runs = [];
    letters.forEach((letter, n) => (n && lit.has(n) === lit.has(n - 1) ? runs.at(-1).push(letter) : runs.push([letter])));
    return runs.map((run, n) => ((n % 2 === 0) === lit.has(0) ? element("mark", run.join("")) : run.join("")));
  };
  // A sentence is quoted whole, since part of one could mislead. A label gives way to a sentence.
  const quotation = ({ sentences }) => {
    const worth = (folded) => [...terms, ...pairs].filter((term) => has(folded, term)).length + (folded.length > 40) / 2;
    const counts = sentences.map(fold).map(worth);
    return sentences[counts.indexOf(Math.max(...counts))] ?? "";
  };
  const row = (hit) => {
    const parts = { b: hit.heading, small: hit.within, span: quotation(hit) };
    const link = element("a", ...Object.entries(parts).flatMap(([tag, text]) => [element(tag, ...marked(text)), " "]));
    return element("li", Object.assign(link, { href: hit.href, lang: hit.language }));
  };
  const extend = () => {
    const rows = hits.splice(0, AT_A_TIME).map(row);
    list.append(...rows);
    more.hidden = !hits.length;
    return rows[0]?.firstChild;
  };
  const search = async () => {
    await load();
    const words = fold(input.value).split(/\s+/).map((term) => term.replace(/^\p{P}+|\p{P}+$/gu, "")).filter(Boolean);
    terms = words.map((word) => finder(word));
    pairs = words.slice(1).map((word, n) => finder(words[n], word));
    const scored = terms.length ? (sections ?? []).map((section) => [score(section), section]) : [];
    hits = scored.filter(([points]) => points).sort((a, b) => b[0] - a[0]).map(([, hit]) => hit);
    const { found, none, missing } = form.dataset;
    const count = hits.length ? found.replace("#", hits.length) : none;
    status.textContent = terms.length ? (sections ? count : missing) : "";
    list.replaceChildren();
    extend();
    form.classList.toggle("open", terms.length > 0 && form.contains(document.activeElement));
  };
  const close = () => form.classList.remove("open");

  input.addEventListener("focus", search);
  input.addEventListener("input", search);
  more.addEventListener("click", () => extend().focus());
  list.addEventListener("click", close);
  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    await search();
    list.querySelector("a")?.click();
  });
  form.addEventListener("keydown", (event) => {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (step) {
      const stops = [input, ...form.querySelectorAll("a, button:not([hidden])")];
      stops[stops.indexOf(document.activeElement) + step]?.focus();
      event.preventDefault();
    } else if (event.key === "Escape") {
      input.value = "";
      input.focus();
      close();
    }
  });
  for (const event of ["pointerdown", "focusin"])
    addEventListener(event, ({ target }) => form.contains(target) || close());
  addEventListener("keydown", (event) => {
    if (event.key !== "/" || event.ctrlKey || event.metaKey || event.target.matches("input, textarea")) return;
    event.preventDefault();
    input.focus();
    input.select();
  });
  form.hidden = false;
}
