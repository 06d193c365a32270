// The controls above a viewer, and the start of all viewers on the page.
function controls(viewer) {
    const button = (label, onclick, title = "") => element("button", { type: "button", onclick, title }, label);
    const modes = ["Side by side", "Wipe", "Removed"].map(mode => button(mode, () => {
        viewer.show(mode);
        press();
    }));
    const press = () => modes.forEach(one => one.ariaPressed = one.textContent === viewer.mode);
    press();

    const stretch = element("input", { type: "checkbox" });
    stretch.onchange = () => {
        viewer.stretches = stretch.checked;
        viewer.draw();
    };

    const zooms = [
        button("−", () => viewer.zoom(0.5), "Zoom out"),
        button("+", () => viewer.zoom(2), "Zoom in"),
        button("Whole", () => viewer.zoom(0), "Show the whole picture"),
    ];
    return element(
        "div",
        { className: "controls" },
        element("span", {}, ...modes),
        element("span", {}, ...zooms),
        element("label", {}, stretch, "Contrast of the part in view"),
        ...viewer.cells.shape[0] > 1 ? [slicer(viewer)] : [],
    );
}

/** A slider through a volume, and a choice of its axis if all slices are there. */
function slicer(viewer) {
    const { axes, shape, slice, turns } = viewer.cells;
    const slider = element("input", { type: "range", max: shape[0] - 1, value: slice, ariaLabel: "Slice" });
    const options = axes.map((axis, value) => element("option", { value }, axis.name));
    const choice = element("select", { ariaLabel: "Axis", disabled: !turns }, ...options);
    const describe = ({ through, slice }) =>
        `${slice + 1} of ${shape[through]}, at ${coordinate(axes[through], slice)}`;
    const place = element("output", {}, describe(viewer));
    slider.oninput = () => {
        viewer.cut(choice.selectedIndex, slider.valueAsNumber);
        viewer.draw();
        place.textContent = describe(viewer);
    };
    choice.onchange = () => {
        slider.max = shape[choice.selectedIndex] - 1;
        slider.value = shape[choice.selectedIndex] >> 1;
        slider.oninput();
    };
    return element("label", {}, "Slices along", choice, slider, place);
}

// A figure without cells of its own shows those of the first figure in its article.
const cellsOf = new Map();
for (const figure of document.querySelectorAll("figure.viewer")) {
    const source = figure.querySelector("script") ?? figure.closest("article").querySelector("figure.viewer > script");
    cellsOf.set(source, cellsOf.get(source) ?? Cells.read(source));
    cellsOf.get(source).then(cells => new Viewer(figure, cells));
}
