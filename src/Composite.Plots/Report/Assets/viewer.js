// Shows cells in panes that zoom and pan together.
function element(tag, properties, ...children) {
    const made = Object.assign(document.createElement(tag), properties);
    made.append(...children);
    return made;
}

const clamp = (value, least, most) => Math.min(Math.max(value, least), most);

class Viewer {
    /** The layers in each pane. A pane of two has a wipe between them. */
    static modes = {
        "Side by side": [["noisy"], ["estimate"]],
        "Wipe": [["noisy", "estimate"]],
        "Removed": [["removed"]],
        "All three": [["noisy"], ["estimate"], ["removed"]],
    };

    static titles = { noisy: "Noisy", estimate: "Estimate", removed: "Removed" };

    /** Lengths in pixels of the page. */
    static gap = 8;
    static narrowest = 350;
    static tallest = 760;
    static largestCell = 48;

    /** The least and the greatest height over width. A thinner picture is stretched. */
    static aspects = [1 / 8, 4];

    /** The view's centre is a share of the picture's width and height, and the wipe a share of the pane's width. */
    view = { zoom: 1, x: 0.5, y: 0.5 };
    wipe = 0.5;
    stretches = false;
    painted = new Map();

    /** A figure that names its mode stays in it, and has no controls. */
    constructor(figure, cells) {
        this.cells = cells;
        this.box = element("div", { className: "panes" });
        this.legend = element("span");
        this.readout = element("span");
        this.status = element("div", { className: "status" }, this.legend, this.readout);
        figure.prepend(this.box, this.status);
        this.cut(0, cells.slice);
        const needsWidth = this.aspect < 0.7 || 2 * Math.max(this.plane.columns, Viewer.narrowest) > figure.clientWidth;
        this.mode = figure.dataset.mode ?? (needsWidth ? "Wipe" : "Side by side");
        this.isFixed = "mode" in figure.dataset;
        if (!this.isFixed) {
            figure.prepend(controls(this));
        }

        this.show(this.mode);
        new ResizeObserver(() => requestAnimationFrame(() => this.draw())).observe(figure);
    }

    get aspect() {
        const { down, across, rows, columns } = this.plane;
        return (rows * down.size) / (columns * across.size);
    }

    /** The cells in view, with fractions. */
    get visible() {
        const { zoom, x, y } = this.view, { rows, columns } = this.plane, half = 0.5 / zoom;
        return { top: (y - half) * rows, left: (x - half) * columns, height: rows / zoom, width: columns / zoom };
    }

    cut(through, slice) {
        Object.assign(this, { through, slice, plane: this.cells.plane(through, slice) });
        this.painted.clear();
    }

    show(mode) {
        this.mode = mode;
        this.panes = Viewer.modes[mode].map(layers => this.#pane(layers));
        this.box.replaceChildren(...this.panes.map(pane => pane.frame));
        this.draw();
    }

    /** Zooms about a place in the pane, given as shares of its width and height. */
    zoom(factor, across = 0.5, down = 0.5) {
        const { zoom, x, y } = this.view, most = Math.max(1, Viewer.largestCell * this.plane.columns / this.width);
        const next = clamp(zoom * factor, 1, most), shift = 1 / zoom - 1 / next;
        this.#look(next, x + (across - 0.5) * shift, y + (down - 0.5) * shift);
    }

    draw() {
        const count = this.panes.length, aspect = clamp(this.aspect, ...Viewer.aspects);
        const room = (this.box.clientWidth - Viewer.gap * (count - 1)) / count;
        this.width = Math.floor(Math.min(room, Viewer.tallest / aspect));
        this.height = Math.round(this.width * aspect);
        this.box.classList.toggle("zoomed", this.view.zoom > 1);
        this.status.style.maxWidth = `${Math.max(count * (this.width + Viewer.gap) - Viewer.gap, 560)}px`;

        const range = this.stretches ? this.cells.rangeIn(this.plane, this.visible) : this.cells.range;
        const rangeOf = layer => layer === "removed" ? [-this.cells.reach, this.cells.reach] : range;
        this.panes.forEach(pane => this.#fill(pane, rangeOf));

        const [low, high] = rangeOf(this.panes[0].layers[0]).map(value => this.cells.format(value));
        const remark = aspect === this.aspect ? "" : " · stretched, not to scale";
        this.legend.replaceChildren(low, element("span", { className: "ramp" }), high, remark);
    }

    #look(zoom, x, y) {
        const half = 0.5 / zoom;
        this.view = { zoom, x: clamp(x, half, 1 - half), y: clamp(y, half, 1 - half) };
        this.draw();
    }

    #pane(layers) {
        const names = layers.map(layer => Viewer.titles[layer]);
        const canvas = element("canvas", { role: "img", ariaLabel: names.join(" and ") });
        const frame = element("div", { className: "pane" }, canvas);
        frame.append(...names.map(name => element("span", { className: "tag" }, name)));
        const placeOf = event => {
            const { left, top } = canvas.getBoundingClientRect();
            return [(event.clientX - left) / this.width, (event.clientY - top) / this.height];
        };

        let held;
        canvas.onpointerdown = event => {
            canvas.setPointerCapture(event.pointerId);
            held = { ...this.view, place: placeOf(event) };
        };
        canvas.onpointermove = event => {
            const [across, down] = placeOf(event);
            if (canvas.hasPointerCapture(event.pointerId)) {
                const { zoom, x, y, place } = held;
                this.#look(zoom, x - (across - place[0]) / zoom, y - (down - place[1]) / zoom);
            }

            this.#read(across, down);
        };
        canvas.onpointerleave = () => this.readout.replaceChildren();
        canvas.ondblclick = event => this.zoom(event.shiftKey ? 0.5 : 2, ...placeOf(event));

        // The wheel alone scrolls the page. A pinch on a touchpad arrives as the wheel with Ctrl.
        canvas.onwheel = event => {
            if (event.ctrlKey || event.metaKey) {
                event.preventDefault();
                this.zoom(Math.exp(-clamp(event.deltaY, -30, 30) / 100), ...placeOf(event));
            }
        };

        const handle = layers.length > 1 ? frame.appendChild(this.#handle(placeOf)) : null;
        return { layers, frame, canvas, handle };
    }

    #handle(placeOf) {
        const handle = element("div", { className: "wipe", role: "slider", ariaLabel: "Wipe", tabIndex: 0 });
        const move = share => {
            this.wipe = clamp(share, 0, 1);
            this.draw();
        };
        handle.onpointerdown = event => handle.setPointerCapture(event.pointerId);
        handle.onpointermove = event => move(handle.hasPointerCapture(event.pointerId) ? placeOf(event)[0] : this.wipe);
        handle.onkeydown = event => move(this.wipe + ({ ArrowLeft: -0.02, ArrowRight: 0.02 }[event.key] ?? 0));
        return handle;
    }

    #read(across, down) {
        const { cells, plane, visible } = this;
        const row = clamp(Math.floor(visible.top + down * visible.height), 0, plane.rows - 1);
        const column = clamp(Math.floor(visible.left + across * visible.width), 0, plane.columns - 1);
        const values = layer =>
            cells.noisy.map((_, channel) => cells.format(cells.value(layer, channel, plane.cell(row, column))));
        this.readout.textContent = `${coordinate(plane.across, column)}, ${coordinate(plane.down, row)}: `
            + `noisy ${values("noisy").join(", ")} · estimate ${values("estimate").join(", ")}`;
    }

    #image(layer, range) {
        if (this.painted.get(layer)?.range !== String(range)) {
            this.painted.set(layer, { range: String(range), image: this.cells.paint(layer, this.plane, range) });
        }

        return this.painted.get(layer).image;
    }

    #fill({ layers, canvas, handle }, rangeOf) {
        const { width, height, visible } = this, pen = canvas.getContext("2d");
        canvas.style.cssText = `width: ${width}px; height: ${height}px`;
        canvas.width = Math.round(width * devicePixelRatio);
        canvas.height = Math.round(height * devicePixelRatio);
        pen.scale(canvas.width / width, canvas.height / height);

        // Averaging cells to fit them in the pane would denoise the noisy picture.
        pen.imageSmoothingEnabled = false;
        layers.forEach((layer, order) => {
            const from = order * this.wipe * width, image = this.#image(layer, rangeOf(layer));
            pen.save();
            pen.beginPath();
            pen.rect(from, 0, width, height);
            pen.clip();
            pen.clearRect(0, 0, width, height);
            pen.drawImage(image, visible.left, visible.top, visible.width, visible.height, 0, 0, width, height);
            pen.restore();
        });

        this.#outline(pen);
        this.#scaleBar(pen);
        if (handle) {
            handle.style.left = `${100 * this.wipe}%`;
            handle.ariaValueNow = Math.round(100 * this.wipe);
        }
    }

    /** Marks the place of the detail. */
    #outline(pen) {
        const { mark, slice } = this.cells, { top, left, height, width } = this.visible;
        if (mark && !this.isFixed && this.through === 0 && this.slice === slice) {
            const x = this.width / width, y = this.height / height;
            pen.strokeStyle = "#e69f00";
            pen.lineWidth = 1.5;
            pen.strokeRect((mark.left - left) * x, (mark.top - top) * y, mark.width * x, mark.height * y);
        }
    }

    #scaleBar(pen) {
        if (this.cells.unit) {
            const span = this.visible.width * this.plane.across.size, decade = 10 ** Math.floor(Math.log10(span / 4));
            const length = decade * [5, 2, 1].find(multiple => multiple === 1 || multiple * decade <= span / 4);
            Object.assign(pen, { font: "13px system-ui", fillStyle: "#fff", shadowColor: "#000", shadowBlur: 4 });
            pen.fillRect(10, this.height - 14, this.width * length / span, 4);
            pen.fillText(`${Cells.number(length, 1)} ${this.cells.unit}`, 10, this.height - 20);
        }
    }
}

function coordinate(axis, index) {
    const place = axis.places[index];
    const date = () => new Date(1000 * place).toISOString().replace(/(T00:00:00)?\.000Z$/, "");
    return `${axis.name} = ${axis.isTime ? date() : Cells.number(place, 7)}`;
}
