// A table of any number of items, which draws a page of them and adds more on request.

const PAGE_ROWS = 200;

class Listing {
  /** `counter` is the element that says how many there are, if one does. */
  constructor(table, counter, noun, rowOf, firstRows = PAGE_ROWS) {
    Object.assign(this, { table, counter, noun, rowOf, firstRows, items: [], first: 0 });
    this.body = table.createTBody();
    this.earlier = html("button", { click: () => this.addEarlier() });
    this.more = html("button", { click: () => this.addRows(PAGE_ROWS) });
    this.foot = table.createTFoot().insertRow().insertCell();
    this.foot.colSpan = table.tHead.rows[0].cells.length;
  }

  /** Draws the items from the `first` on, and scrolls to the top. */
  show(items, first = 0) {
    this.draw(items, first, this.firstRows);
    this.table.parentElement.scrollTop = 0;
  }

  /** Draws newer items, and leaves the reader where they were. */
  renew(items) {
    const { scrollTop } = this.table.parentElement;
    const first = this.first < items.length ? this.first : 0;
    this.draw(items, first, Math.max(this.firstRows, this.body.rows.length));
    this.table.parentElement.scrollTop = scrollTop;
  }

  draw(items, first, rows) {
    Object.assign(this, { items, first });
    if (this.counter) this.counter.textContent = plural(items.length, this.noun);
    this.earlier.textContent = `Show earlier (${count(first)})`;
    if (first) this.table.createCaption().replaceChildren(this.earlier);
    else this.table.deleteCaption();
    this.body.replaceChildren();
    this.addRows(rows);
  }

  addEarlier() {
    const added = Math.min(this.first, PAGE_ROWS);
    this.draw(this.items, this.first - added, this.body.rows.length + added);
    this.scrollTo(this.first + added);
  }

  addRows(rows) {
    const next = this.first + this.body.rows.length;
    this.body.append(...this.items.slice(next, next + rows).map((item) => this.rowOf(item)));
    const left = this.items.length - this.first - this.body.rows.length;
    if (left) {
      this.more.textContent = `Show more (${count(left)} left)`;
      if (!this.more.isConnected) this.foot.replaceChildren(this.more);
    } else {
      this.foot.replaceChildren(this.items.length ? "" : `No ${this.noun}s to show.`);
    }
  }

  mark(item) {
    [...this.body.rows].forEach((row, index) => {
      row.setAttribute("aria-current", this.items[this.first + index] === item);
    });
  }

  /** Marks an item, and turns to it wherever it is. */
  choose(item) {
    const index = this.items.indexOf(item);
    const isDrawn = index >= this.first && index < this.first + this.body.rows.length;
    if (index >= 0 && !isDrawn) this.show(this.items, index - (index % PAGE_ROWS));
    this.mark(item);
    this.scrollTo(index);
  }

  /** Brings an item that is drawn to the middle of the list, and moves nothing else. */
  scrollTo(index) {
    const [row, frame] = [this.body.rows[index - this.first], this.table.parentElement];
    if (!row) return;
    const below = row.getBoundingClientRect().top - frame.getBoundingClientRect().top;
    frame.scrollTop += below + row.offsetHeight / 2 - frame.clientHeight / 2;
  }
}

const cell = (...children) => html("td", {}, ...children);
const numberCell = (...children) => html("td", { class: "number" }, ...children);
