// The map's figures as a table: the links that are down, those misjudged, and then the fullest.

const linkList = new Listing(byId("link-list"), byId("link-count"), "link", linkRow);

function loadCell(link, rate) {
  if (rate === undefined) return numberCell("–");
  if (rate === null) return numberCell(html("span", { class: "fail" }, "✗ down"));
  const share = shareOf(link, rate);
  const swatch = html("span", { class: `swatch level-${levelOf(share)}` });
  return filled(numberCell(percent(share), swatch), { title: bandwidth(rate) });
}

function linkRow({ link, reserved, believed }) {
  return html(
    "tr",
    {},
    html("td", { class: "wide" }, link.name),
    numberCell(bandwidth(link.limit)),
    loadCell(link, reserved),
    loadCell(link, believed),
    ...[link.mean, link.peak].map((share) =>
      share === null ? numberCell("unknown") : loadCell(link, rateOf(link, share)),
    ),
  );
}

function listLinks() {
  if (state.tab !== "links") return;
  const matches = matcher(byId("link-search").value);
  const rank = ({ link, shown, isWrong }) =>
    shown === null ? 3 : shareOf(link, shown ?? 0) + (isWrong ? 1.5 : 0);
  const found = linkReadings.filter(({ link }) => matches(link.name));
  linkList.renew(found.sort((a, b) => rank(b) - rank(a)));
}

byId("links-note").hidden = links.every((link) => link.limit === link.capacity);
byId("link-search").addEventListener("input", listLinks);
watch(["tab", "frame", "view"], listLinks);
