// Which part of the map is in view. Zooming moves routers apart, and leaves lines and text alone.

const MARGIN = { x: 64, y: 26 };
const FEW_ROUTERS = 12; // so few are drawn larger, if there is room
const MOST_ZOOM = 200;
const PAN_KEYS = new Map([
  ["ArrowLeft", [60, 0]],
  ["ArrowRight", [-60, 0]],
  ["ArrowUp", [0, 60]],
  ["ArrowDown", [0, -60]],
]);

class Camera {
  /** `places` holds each router's place whenever `onMove` is called, in units of `unit` pixels. */
  constructor(element, onMove) {
    Object.assign(this, { element, onMove, places: [], zoom: 1, x: 0, y: 0 });
    this.extent = [0, 1].map((axis) => data.points.reduce((most, p) => Math.max(most, p[axis]), 0));
    onResize(element, () => this.moved());
    filled(element, {
      wheel: (event) => {
        event.preventDefault();
        const box = element.getBoundingClientRect();
        const x = event.clientX - box.x - box.width / 2;
        const y = event.clientY - box.y - box.height / 2;
        this.zoomBy(Math.exp(-event.deltaY / 400), x / this.unit, y / this.unit);
      },
      pointerdown: () => (this.dragged = 0),
      pointermove: (event) => {
        if (!event.buttons || (event.pointerType === "touch" && this.zoom === 1)) return;
        this.dragged += Math.hypot(event.movementX, event.movementY);
        this.panBy(event.movementX / this.unit, event.movementY / this.unit);
      },
      keydown: (event) => {
        if (!PAN_KEYS.has(event.key)) return;
        event.preventDefault();
        this.panBy(...PAN_KEYS.get(event.key));
      },
    });
    filled(byId("zoom-in"), { click: () => this.zoomBy(1.6) });
    filled(byId("zoom-out"), { click: () => this.zoomBy(1 / 1.6) });
    filled(byId("zoom-fit"), { click: () => this.lookAt(1, 0, 0) });
  }

  /** The point at `x` and `y` from the centre stays where it is. */
  zoomBy(factor, x = 0, y = 0) {
    const zoom = clamp(this.zoom * factor, 1, MOST_ZOOM);
    const growth = zoom / this.zoom;
    this.lookAt(zoom, x + (this.x - x) * growth, y + (this.y - y) * growth);
  }

  panBy(x, y) {
    this.lookAt(this.zoom, this.x + x, this.y + y);
  }

  lookAt(zoom, x, y) {
    Object.assign(this, { zoom, x, y });
    this.pending ??= requestAnimationFrame(() => this.moved());
  }

  moved() {
    this.pending = null;
    const box = this.element.getBoundingClientRect();
    const isRoomy = data.points.length <= FEW_ROUTERS && box.width > 600;
    this.unit = textScale() * (isRoomy ? 1.2 : 1);
    const [width, height] = [box.width / this.unit, box.height / this.unit];
    this.element.setAttribute("viewBox", `0 0 ${width} ${height}`);
    this.element.classList.toggle("zoomed", this.zoom > 1);
    const margin = Math.min(MARGIN.x, width / 10);
    const [wide, tall] = this.extent;
    const fits = [(width - 2 * margin) / wide, (height - 2 * MARGIN.y) / tall, width];
    const scale = Math.max(1, Math.min(...fits)) * this.zoom;
    this.places = data.points.map(([x, y]) => ({
      x: (x - wide / 2) * scale + width / 2 + this.x,
      y: (y - tall / 2) * scale + height / 2 + this.y,
    }));
    const area = Math.max(wide, 0.2) * Math.max(tall, 0.2) * scale ** 2;
    /** The side of the square that each router and link has to itself. */
    this.room = Math.sqrt(area / (data.points.length + links.length / 2));
    Object.assign(this, { width, height });
    this.onMove();
  }
}
