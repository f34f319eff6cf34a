// A table of any number of items, which draws a page of them and adds more on request.

const PAGE_ROWS = 200;

class Listing {
  constructor(table, counter, noun, rowOf) {
    Object.assign(this, { table, counter, noun, rowOf });
    this.body = table.createTBody();
    this.more = html("button", { click: () => this.addPage() });
    this.foot = table.createTFoot().insertRow().insertCell();
    this.foot.colSpan = table.tHead.rows[0].cells.length;
  }

  show(items) {
    this.items = items;
    this.counter.textContent = plural(items.length, this.noun);
    this.body.replaceChildren();
    this.table.parentElement.scrollTop = 0;
    this.addPage();
  }

  addPage() {
    const drawn = this.body.rows.length;
    this.body.append(...this.items.slice(drawn, drawn + PAGE_ROWS).map(this.rowOf));
    const left = this.items.length - this.body.rows.length;
    if (left) {
      this.more.textContent = `Show more (${count(left)} left)`;
      if (!this.more.isConnected) this.foot.replaceChildren(this.more);
    } else {
      this.foot.replaceChildren(this.items.length ? "" : `No ${this.noun}s to show.`);
    }
  }
}

const cell = (...children) => html("td", {}, ...children);
const numberCell = (...children) => html("td", { class: "number" }, ...children);
