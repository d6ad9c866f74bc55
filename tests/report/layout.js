// What a reader of the page could not read, by kind. Each list is empty if all is well.
async () => {
  await document.fonts.ready;
  const main = document.querySelector("main"), style = getComputedStyle(main), box = main.getBoundingClientRect();
  const [left, right] = [box.left + parseFloat(style.paddingLeft), box.right - parseFloat(style.paddingRight)];
  const all = selector => [...main.querySelectorAll(selector)].filter(element => element.checkVisibility());
  const size = element => parseFloat(getComputedStyle(element).fontSize);
  const named = elements => elements.map(element =>
    `${element.localName} ${element.closest(".post")?.id ?? ""} ${element.textContent.slice(0, 60)}`);
  const isOutside = element => {
    const edges = element.getBoundingClientRect();
    return edges.width > 0 && (edges.left < left - 1 || edges.right > right + 1);
  };
  const stamp = document.querySelector(".draft")?.getBoundingClientRect();
  // The stamp stays put while the page scrolls, so nothing may share its column.
  const isUnderStamp = element => {
    const edges = element.getBoundingClientRect();
    return stamp && edges.width > 0 && edges.left < stamp.right && edges.right > stamp.left;
  };
  return {
    outside: named(all("table, td, th, math, math > *, pre, img, p").filter(isOutside)),
    scrolls: named([document.documentElement, ...all("section div, pre, td, th")]
      .filter(element => element.scrollWidth > element.clientWidth + 2)),
    covered: named([...document.querySelectorAll("main > *, nav p, nav li")].filter(isUnderStamp)),
    smallTables: named(all("table").filter(table => size(table) < 10)),
    smallScripts: named(all(":is(msub, msup) > :last-child").filter(script => size(script) < 11)),
  };
}
