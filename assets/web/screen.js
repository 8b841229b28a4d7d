// The grid of text that the screen is drawn on. Whatever it shows is set as text, never as markup.

class Grid {
  #drawn = [];

  constructor(element) {
    this.element = element;
    this.measure();
  }

  /** Picks the type's size: large enough for the back row, and 80 × 24 wherever that can be read. */
  measure() {
    const { clientWidth: width, clientHeight: height } = this.element;
    // Zooming out makes the window larger in pixels, so past this size it gains columns.
    const size = Math.max(11, Math.min(22, width / 80 / 0.61, height / 24 / 1.17));
    this.element.style.fontSize = `${Math.floor(size)}px`;
    const probe = this.element.appendChild(document.createElement('div'));
    probe.style.width = '100ch';
    const box = probe.getBoundingClientRect();
    probe.remove();
    this.cell = { width: box.width / 100, height: box.height };
    const count = (cells) => Math.min(500, Math.max(1, Math.floor(cells) || 1));
    this.columns = count(width / this.cell.width);
    this.rows = count(height / this.cell.height);
  }

  /** Leaves unchanged rows alone, so that a selection in them stays. Returns the text of the others. */
  draw(rows) {
    const lines = this.element.children;
    while (lines.length > rows.length) this.element.lastChild.remove();
    while (lines.length < rows.length) this.element.append(document.createElement('div'));
    const span = ([textContent, className]) => Object.assign(document.createElement('span'), { textContent, className });
    const drawn = rows.map((row) => JSON.stringify(row));
    const changed = rows.map((_, at) => at).filter((at) => drawn[at] !== this.#drawn[at]);
    for (const at of changed) lines[at].replaceChildren(...rows[at].map(span));
    this.#drawn = drawn;
    return changed.map((at) => lines[at].textContent);
  }

  /** The column and the row under a pointer. */
  place({ clientX, clientY }) {
    const { left, top } = this.element.getBoundingClientRect();
    const index = (pixels, size) => Math.max(0, Math.floor(pixels / size));
    return [index(clientX - left, this.cell.width), index(clientY - top, this.cell.height)];
  }
}
