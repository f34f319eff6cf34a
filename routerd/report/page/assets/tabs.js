// The tabs. As is usual, the arrow keys move between them.

const tabs = [...document.querySelectorAll("[role=tab]")];
const panelOf = (tab) => tab.getAttribute("aria-controls");

function showTab() {
  for (const tab of tabs) {
    const isChosen = panelOf(tab) === state.tab;
    filled(tab, { "aria-selected": isChosen, tabindex: isChosen ? 0 : -1 });
    byId(panelOf(tab)).hidden = !isChosen;
  }
}

tabs.forEach((tab, index) => {
  filled(tab, {
    click: () => update({ tab: panelOf(tab) }),
    keydown: ({ key }) => {
      const step = { ArrowLeft: -1, ArrowRight: 1 }[key];
      if (!step) return;
      const next = tabs.at((index + step) % tabs.length);
      next.focus();
      next.click();
    },
  });
});
watch(["tab"], showTab);
