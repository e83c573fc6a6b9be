// Enlarges a figure when it is tapped, and keeps the names of its rows in view as it scrolls.
{
  const dialog = document.querySelector("dialog.zoom");
  const view = dialog.querySelector(".drawing");
  const STEP = 1.5;

  // A second copy of the picture, cut down to its left margin. figures.css holds it in place.
  const rowNames = (drawing, image) => {
    if (!drawing.dataset.names) return [];
    const strip = Object.assign(document.createElement("span"), { className: "row-names" });
    strip.style.cssText = drawing.dataset.names;
    strip.append(Object.assign(image.cloneNode(), { alt: "" }));
    return [strip];
  };
  // Keeps a point of the picture, given as shares of its size, in the middle of the view.
  const resize = (width, x, y) => {
    const sheet = view.firstElementChild;
    sheet.style.width = `${Math.min(Math.max(width, view.clientWidth / STEP), 5000)}px`;
    view.scrollTo(x * sheet.offsetWidth - view.clientWidth / 2, y * sheet.offsetHeight - view.clientHeight / 2);
    // Names that would fill most of the view scroll away with the rest.
    const strip = sheet.querySelector(".row-names");
    if (strip) strip.style.position = strip.offsetWidth > 0.6 * view.clientWidth ? "static" : "";
  };

  for (const link of document.querySelectorAll(".drawing a.picture")) {
    const [drawing, image] = [link.parentElement, link.querySelector("img")];
    const isNarrow = () => image.currentSrc !== image.src;
    if (!link.querySelector("picture")) link.append(...rowNames(drawing, image));
    link.addEventListener("click", (event) => {
      if (event.ctrlKey || event.metaKey || event.shiftKey) return; // the file itself, in a new tab
      event.preventDefault();
      const box = image.getBoundingClientRect();
      const copy = Object.assign(new Image(), { src: image.currentSrc, alt: image.alt, className: image.className });
      copy.style.aspectRatio = box.width / box.height;
      const sheet = Object.assign(document.createElement("div"), { className: "sheet" });
      sheet.append(copy, ...(isNarrow() ? [] : rowNames(drawing, copy)));
      view.replaceChildren(sheet);
      dialog.showModal();
      const at = event.detail ? [(event.clientX - box.left) / box.width, (event.clientY - box.top) / box.height] : [0, 0];
      resize(STEP * box.width, ...at);
    });
  }
  dialog.addEventListener("click", ({ target }) => {
    if (target.value === "close" || target === view) return dialog.close();
    const factor = { in: STEP, out: 1 / STEP }[target.value];
    const { offsetWidth: width, offsetHeight: height } = view.firstElementChild;
    if (factor) resize(factor * width, (view.scrollLeft + view.clientWidth / 2) / width, (view.scrollTop + view.clientHeight / 2) / height);
  });
}
