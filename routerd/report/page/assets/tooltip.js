// One tooltip, which follows the pointer.

/** `describe` gives the lines to show for a pointer event, or nothing. */
function explainOnHover(element, describe) {
  const tooltip = byId("tooltip");
  const explain = (event) => {
    const lines = event.buttons ? null : describe(event);
    tooltip.hidden = !lines;
    if (!lines) return;
    refill(tooltip, lines.filter(Boolean).map((line) => html("div", {}, line)));
    const left = Math.min(event.clientX + 14, innerWidth - tooltip.offsetWidth - 8);
    const top = Math.min(event.clientY + 14, innerHeight - tooltip.offsetHeight - 8);
    Object.assign(tooltip.style, { left: `${left}px`, top: `${top}px` });
  };
  const hide = () => (tooltip.hidden = true);
  filled(element, {
    pointermove: explain,
    pointerleave: hide,
    click: (event) => event.pointerType === "touch" && explain(event), // a finger cannot hover
  });
  addEventListener("scroll", hide);
  addEventListener("pointerdown", hide);
}
