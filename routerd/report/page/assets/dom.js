// Builds elements. Text only ever enters the page as text nodes, so no name can become markup.

const byId = (id) => document.getElementById(id);

function html(tag, attributes = {}, ...children) {
  return filled(document.createElement(tag), attributes, children);
}

function svg(tag, attributes = {}, ...children) {
  return filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

/** A function among the attributes listens for the event of that name. */
function filled(element, attributes, children = []) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") element.addEventListener(name, value);
    else element.setAttribute(name, value);
  }
  element.append(...children);
  return element;
}

/** Unlike `replaceChildren(...children)`, this takes any number of them. */
function refill(parent, children) {
  parent.replaceChildren();
  for (const child of children) parent.append(child);
  return parent;
}

/** Gives a list of choices these after its first, unless it has them. What is chosen stays so. */
function offer(select, options) {
  const { value, options: [first, ...old] } = select;
  const isSame = (option, index) => option.value === old[index].value;
  if (options.length === old.length && options.every(isSame)) return;
  refill(select, [first, ...options]).value = value;
  if (select.selectedIndex < 0) select.selectedIndex = 0;
}

function onResize(element, listener) {
  new ResizeObserver(listener).observe(element);
}

/** How much larger than on a small screen the page's text is. Drawings grow with it. */
const textScale = () => parseFloat(getComputedStyle(document.documentElement).fontSize) / 13;

/** A test for text that holds every word of a search, in any case. */
function matcher(search) {
  const words = search.toLowerCase().split(/\s+/);
  return (text) => words.every((word) => text.toLowerCase().includes(word));
}
