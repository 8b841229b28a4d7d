// The grid of text that the screen is drawn on. Whatever it shows is set as text, never as markup.

export class Grid {
  #drawn = [];
  #zoom = { factor: 1, ratio: devicePixelRatio, width: innerWidth };

  constructor(element) {
    this.element = element;
    this.measure();
  }

  /** Picks the type's size: large enough for the back row, and 80 × 24 wherever that can be read. */
  measure() {
    const { clientWidth: width, clientHeight: height } = this.element;
    // Zooming changes the window's size in pixels, and type that just fitted the window would undo it.
    if (devicePixelRatio !== this.#zoom.ratio) this.#zoom.factor *= this.#zoom.width / innerWidth || 1;
    Object.assign(this.#zoom, { ratio: devicePixelRatio, width: innerWidth });
    const fitting = Math.min(width / 80 / 0.61, height / 24 / 1.17) * this.#zoom.factor;
    const least = matchMedia('(pointer: coarse), (max-width: 480px)').matches ? 11 : 14;
    document.body.style.setProperty('--type', `${Math.floor(Math.max(least, fitting))}px`);
    const probe = this.element.appendChild(document.createElement('div'));
    probe.style.width = '100ch';
    const box = probe.getBoundingClientRect();
    probe.remove();
    this.cell = { width: box.width / 100, height: box.height };
    const count = (cells) => Math.min(500, Math.max(1, Math.floor(cells) || 1));
    this.columns = count(width / this.cell.width);
    this.rows = count(height / this.cell.height);
  }

  /** Leaves unchanged rows alone, so that a selection in them stays. */
  draw(rows) {
    const lines = this.element.children;
    while (lines.length > rows.length) this.element.lastChild.remove();
    while (lines.length < rows.length) this.element.append(document.createElement('div'));
    const span = ([textContent, className]) => Object.assign(document.createElement('span'), { textContent, className });
    const drawn = rows.map((row) => JSON.stringify(row));
    const changed = rows.map((_, at) => at).filter((at) => drawn[at] !== this.#drawn[at]);
    for (const at of changed) lines[at].replaceChildren(...rows[at].map(span));
    this.#drawn = drawn;
  }

  /** The column and the row under a pointer. */
  place({ clientX, clientY }) {
    const { left, top } = this.element.getBoundingClientRect();
    const index = (pixels, size) => Math.max(0, Math.floor(pixels / size));
    return [index(clientX - left, this.cell.width), index(clientY - top, this.cell.height)];
  }

  /** The first and the last cell that the user has selected, if the selection starts here. */
  selection() {
    const range = getSelection().isCollapsed ? null : getSelection().getRangeAt(0);
    const boxes = range && this.element.contains(range.startContainer) ? [...range.getClientRects()] : [];
    const filled = boxes.filter((box) => box.width >= this.cell.width / 2);
    const cell = (box, clientX) => this.place({ clientX, clientY: (box.top + box.bottom) / 2 });
    const [first, last] = [filled[0], filled.at(-1)];
    return first && [...cell(first, first.left + this.cell.width / 2), ...cell(last, last.right - this.cell.width / 2)];
  }
}
