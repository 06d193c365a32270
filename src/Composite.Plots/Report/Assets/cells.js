// The values behind a picture: three axes of cells, with a noisy value and an estimate for each channel.
class Cells {
    /** Reads what Packing.fs wrote. */
    static async read(source) {
        const cells = Object.assign(new Cells(), JSON.parse(source.textContent));
        const unpack = channels => Promise.all(channels.map(text => cells.#unpack(text)));
        [cells.noisy, cells.estimate] = await Promise.all([unpack(cells.noisy), unpack(cells.estimate)]);
        return cells;
    }

    get shape() {
        return this.axes.map(axis => axis.places.length);
    }

    get isColour() {
        return this.noisy.length > 1;
    }

    /** One slice across an axis: the axes that run down and across it, and the cell at a row and a column. */
    plane(through, slice) {
        const shape = this.shape, strides = [shape[1] * shape[2], shape[2], 1];
        const [down, across] = [0, 1, 2].filter(axis => axis !== through);
        return {
            down: this.axes[down],
            across: this.axes[across],
            rows: shape[down],
            columns: shape[across],
            cell: (row, column) => slice * strides[through] + row * strides[down] + column * strides[across],
        };
    }

    /** The value of a cell in the layer "noisy", "estimate" or "removed". */
    value(layer, channel, cell) {
        if (layer !== "removed") {
            return this.offset + this.step * this[layer][channel][cell];
        }

        const removed = this.step * (this.noisy[channel][cell] - this.estimate[channel][cell]);
        return this.period ? removed - this.period * Math.round(removed / this.period) : removed;
    }

    /** A value with the digits that were kept of it. */
    format(value) {
        const digits = Math.floor(Math.log10(Math.abs(value))) + 1 - Math.ceil(Math.log10(this.step));
        return Number.isNaN(value) ? "missing" : Cells.number(value, Math.min(Math.max(digits, 1), 15));
    }

    static number(value, digits) {
        return String(Number(value.toPrecision(digits))).replace("-", "−");
    }

    /** The range of the noisy values in a box of a plane, without the few most extreme. */
    rangeIn(plane, { top, left, height, width }) {
        const samples = 128, clipped = 0.02, values = [];
        for (let k = 0; k < samples * samples; k++) {
            const row = Math.floor(top + height * Math.floor(k / samples) / samples);
            const cell = plane.cell(row, Math.floor(left + width * (k % samples) / samples));
            values.push(...this.noisy.map((_, channel) => this.value("noisy", channel, cell)));
        }

        const sorted = Float64Array.from(values).filter(Number.isFinite).sort();
        const skipped = Math.floor(clipped * sorted.length), low = sorted[skipped], high = sorted.at(-1 - skipped);
        return low < high ? [low, high] : this.range;
    }

    /** A layer of a plane with a pixel for each cell, from black to white over a range. Missing cells are clear. */
    paint(layer, plane, [low, high]) {
        const image = new ImageData(plane.columns, plane.rows), gain = 255 / (high - low);
        for (let row = 0, at = 0; row < plane.rows; row++) {
            for (let column = 0; column < plane.columns; column++, at += 4) {
                let level = 0, known = true;
                for (let channel = 0; channel < 3; channel++) {
                    if (channel < this.noisy.length) {
                        level = gain * (this.value(layer, channel, plane.cell(row, column)) - low);
                        known &&= !Number.isNaN(level);
                    }

                    image.data[at + channel] = level;
                }

                image.data[at + 3] = known ? 255 : 0;
            }
        }

        const canvas = Object.assign(document.createElement("canvas"), { width: plane.columns, height: plane.rows });
        canvas.getContext("2d").putImageData(image, 0, 0);
        return canvas;
    }

    async #unpack(text) {
        const binary = atob(text), packed = new Uint8Array(binary.length);
        for (let at = 0; at < packed.length; at++) {
            packed[at] = binary.charCodeAt(at);
        }

        const inflated = new Response(packed).body.pipeThrough(new DecompressionStream("deflate"));
        const bytes = new Uint8Array(await new Response(inflated).arrayBuffer());
        const steps = new Float32Array(this.shape.reduce((count, length) => count * length));
        for (let cell = 0, at = 0, level = 0; cell < steps.length; cell++) {
            let code = 0, shift = 0;
            do {
                code |= (bytes[at] & 127) << shift;
                shift += 7;
            } while (bytes[at++] > 127);

            level += code === 0 ? 0 : ((code - 1) >>> 1) ^ -((code - 1) & 1);
            steps[cell] = code === 0 ? NaN : level;
        }

        return steps;
    }
}
