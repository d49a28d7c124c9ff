
// Draws the scene of viewer.py in parallel projection, far parts first. It is SVG, so it prints as it stands.
for (const figure of document.querySelectorAll(".viewer")) {
  const scene = JSON.parse(figure.querySelector("script").textContent);
  const svg = figure.querySelector("svg");
  const { width, height } = svg.viewBox.baseVal;
  const INK = "#1c2530";
  const HOME = { turn: -28, tilt: 14, zoom: 1, right: 0, down: 0 };
  const view = { ...HOME };
  const clamp = (value, low, high) => Math.min(Math.max(value, low), high);

  const places = [...scene.tubes.flatMap((tube) => tube.ends), ...scene.masses.map((mass) => mass.place)];
  const extreme = (pick, values) => values.reduce((a, b) => pick(a, b));
  const [low, high] = [Math.min, Math.max].map((pick) => [0, 1, 2].map((i) => extreme(pick, places.map((p) => p[i]))));
  const levels = scene.depth === null ? [] : [["mudline", -scene.depth, "#8c6d46"], ["still water", 0, "#2b9bd7"]];
  if (levels.length && low[2] > 1 - scene.depth) levels.shift(); // it floats, and would be tiny beside the depth
  for (const [, z] of levels) [low[2], high[2]] = [Math.min(low[2], z), Math.max(high[2], z)];
  const centre = low.map((value, i) => (value + high[i]) / 2);
  const reach = 0.6 * Math.hypot(high[0] - low[0], high[1] - low[1]) + 0.12 * (high[2] - low[2]);
  const fit = (0.95 * height) / Math.hypot(high[2] - low[2], 2 * reach);
  const worst = scene.details.at(-1);

  function add(tag, attributes, text) {
    const element = document.createElementNS(svg.namespaceURI, tag);
    for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, value);
    if (text) element.textContent = text;
    return svg.appendChild(element);
  }

  function addPart(name, tag, attributes) {
    add(tag, attributes).dataset.name = name;
  }

  // To the right, downwards and towards the reader.
  function rotate([x, y, z]) {
    const [turn, tilt] = [view.turn, view.tilt].map((degrees) => (degrees * Math.PI) / 180);
    const away = x * Math.sin(turn) + y * Math.cos(turn);
    return [
      x * Math.cos(turn) - y * Math.sin(turn),
      -z * Math.cos(tilt) - away * Math.sin(tilt),
      z * Math.sin(tilt) - away * Math.cos(tilt),
    ];
  }

  // Zooming closes in on the worst detail.
  function project(place) {
    const focus = centre.map((value, i) => (worst ? worst.place[i] + (value - worst.place[i]) / view.zoom ** 2 : value));
    const [x, y, near] = rotate(place.map((value, i) => (value - focus[i]) * fit * view.zoom));
    return [width / 2 + view.right + x, height / 2 + view.down + y, near];
  }

  // The outline of a cylinder: two sides, and half an ellipse at each end.
  function drawTube(tube, a, b) {
    const [dx, dy, dz] = b.map((value, i) => value - a[i]);
    const radius = Math.max(tube.radius * fit * view.zoom, 0.8);
    const angle = Math.atan2(dy, dx);
    const [nx, ny] = [-radius * Math.sin(angle), radius * Math.cos(angle)];
    const arc = `A${(radius * Math.abs(dz)) / (Math.hypot(dx, dy, dz) || 1)} ${radius} ${(angle * 180) / Math.PI} 0 0`;
    const side = (end, sign) => `${end[0] + sign * nx} ${end[1] + sign * ny}`;
    const d = `M${side(a, 1)}L${side(b, 1)}${arc} ${side(b, -1)}L${side(a, -1)}${arc} ${side(a, 1)}`;
    addPart(tube.name, "path", { class: "tube", d, fill: tube.colour, stroke: tube.colour, "stroke-width": 0.6 });
  }

  function drawDetail(detail) {
    const [x, y] = project(detail.place);
    const size = (scene.details.length > 60 ? 2.2 : 3.6) * Math.sqrt(view.zoom);
    const look = { class: "detail", fill: detail.colour, stroke: INK, "stroke-width": 0.6 };
    const tip = 1.6 * size;
    if (detail.fails) addPart(detail.name, "path", { ...look, d: `M${x} ${y - tip}l${tip} ${tip} ${-tip} ${tip} ${-tip} ${-tip}z` });
    else addPart(detail.name, "circle", { ...look, cx: x, cy: y, r: size });
  }

  function drawLevel([name, z, colour]) {
    const [cx, cy] = project([centre[0], centre[1], z]);
    const rx = Math.min(reach * fit * view.zoom, Math.max(reach * fit, 160)); // leaves room for the label
    const ry = Math.max(rx * Math.abs(Math.sin((view.tilt * Math.PI) / 180)), 0.5);
    add("ellipse", { class: "level", cx, cy, rx, ry, fill: colour, "fill-opacity": 0.13, stroke: colour });
    const words = z ? `${name}, z = −${-z} m` : name;
    add("text", { x: Math.max(cx - rx - 8, 150), y: cy + 4, "text-anchor": "end" }, words);
  }

  function drawAxes() {
    const [x, y] = [width - 58, height - 55];
    ["x", "y", "z"].forEach((name, axis) => {
      const [dx, dy] = rotate([0, 1, 2].map((i) => (i === axis ? 36 : 0)));
      add("line", { x1: x, y1: y, x2: x + dx, y2: y + dy, stroke: INK });
      const beyond = 1 + 9 / (Math.hypot(dx, dy) || 1);
      add("text", { x: x + beyond * dx, y: y + beyond * dy + 3, "text-anchor": "middle" }, name);
    });
  }

  function drawWorst() {
    const [x, y] = project(worst.place);
    const label = add("text", { y: y - 26 }, worst.name);
    const start = Math.max(Math.min(x + reach * fit + 12, width - label.getComputedTextLength() - 6), 6);
    label.setAttribute("x", start);
    add("line", { x1: x, y1: y, x2: start - 3, y2: y - 28, stroke: INK, "stroke-width": 0.8 });
  }

  let hint;
  function draw() {
    svg.replaceChildren();
    levels.forEach(drawLevel);
    for (const [[x1, y1], [x2, y2]] of scene.links.map((link) => link.map(project))) {
      const look = { stroke: "#56616d", "stroke-width": 3 * view.zoom, "stroke-linecap": "round" };
      add("line", { x1, y1, x2, y2, ...look });
    }
    scene.tubes
      .map((tube) => [tube, ...tube.ends.map(project)])
      .sort((p, q) => p[1][2] + p[2][2] - q[1][2] - q[2][2])
      .forEach((projected) => drawTube(...projected));
    for (const mass of scene.masses) {
      const [x, y] = project(mass.place);
      addPart(mass.name, "rect", { x: x - 4, y: y - 4, width: 8, height: 8, fill: INK });
    }
    scene.details.forEach(drawDetail); // the worst last, so that nothing hides it
    if (worst) drawWorst();
    drawAxes();
    hint = add("text", { class: "hint", x: 10, y: 20 });
  }

  // By so many pixels of dragging.
  function drag(right, down, shift) {
    if (shift) Object.assign(view, { right: view.right + right, down: view.down + down });
    else Object.assign(view, { turn: view.turn + right / 2, tilt: clamp(view.tilt + down / 2, -90, 90) });
    draw();
  }

  function press(key, shift) {
    const arrow = { ArrowLeft: [-20, 0], ArrowRight: [20, 0], ArrowUp: [0, -20], ArrowDown: [0, 20] }[key];
    const factor = { "+": 1.4, "=": 1.4, "-": 1 / 1.4 }[key];
    if (!arrow && !factor && key !== "Home") return false;
    if (key === "Home") Object.assign(view, HOME);
    view.zoom = clamp(view.zoom * (factor ?? 1), 1, 12);
    drag(...(arrow ?? [0, 0]), shift);
    return true;
  }

  let held = null;
  const name = (event) => (hint.textContent = event.target.dataset.name ?? "");
  svg.addEventListener("pointerdown", (event) => {
    name(event);
    held = event;
    svg.setPointerCapture(event.pointerId);
  });
  svg.addEventListener("pointermove", (event) => {
    if (held?.pointerId !== event.pointerId) return name(event);
    drag(event.clientX - held.clientX, event.clientY - held.clientY, event.shiftKey);
    held = event;
  });
  svg.addEventListener("lostpointercapture", (event) => event.target === svg && (held = null));
  svg.addEventListener("keydown", (event) => {
    if (!event.ctrlKey && !event.metaKey && !event.altKey && press(event.key, event.shiftKey)) event.preventDefault();
  });
  for (const button of figure.querySelectorAll("button")) {
    button.addEventListener("click", () => press(button.dataset.key, false));
  }
  draw();
}
