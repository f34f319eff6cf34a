// Every link in words, since a crowded map has no room for all: the worst misjudged first, and then
// those that are down, and the fullest. A row chooses its link, as a click on the map does.

const linkList = new Listing(byId("link-list"), byId("link-count"), "link", linkRow);

function linkRow(reading) {
  const { link, shown, isWrong } = reading;
  const click = () => update({ link: link.number });
  const text = shown === null && !isWrong ? "down" : labelOf(reading);
  const swatch = html("span", { class: `swatch ${lookOf(link, shown)}` });
  return html(
    "tr",
    { "aria-current": link.number === state.link, click },
    cell(html("button", { class: "plain" }, link.name)),
    cell(swatch, html("span", { class: isWrong || shown === null ? "fail" : "" }, text)),
  );
}

function listLinks() {
  if (state.tab !== "links" || !state.frame) return;
  const matches = matcher(byId("link-search").value);
  const rank = ({ link, shown, reserved, isWrong }) => {
    if (!isWrong) return shown === null ? 2 : shareOf(link, shown);
    return 3 + (shown === null || reserved === null ? 2 : shareOf(link, Math.abs(shown - reserved)));
  };
  const found = linkReadings.filter(({ link }) => matches(link.name));
  const focused = document.activeElement.closest("#link-list tbody button")?.textContent;
  linkList.renew(found.sort((a, b) => rank(b) - rank(a)));
  const buttons = [...linkList.body.querySelectorAll("button")];
  buttons.find(({ textContent }) => textContent === focused)?.focus({ preventScroll: true });
}

byId("link-heading").textContent = `Free, in ${labelSymbol}`;
byId("link-search").addEventListener("input", listLinks);
watch(["tab", "frame", "view", "link"], listLinks);
