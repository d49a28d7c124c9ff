
// Draws the scene of mesh_viewer.py on a canvas in parallel projection, far elements first.
for (const figure of document.querySelectorAll(".mesh")) {
  const scene = JSON.parse(figure.querySelector("script").textContent);
  const bytes = (text) => Uint8Array.from(atob(text), (character) => character.charCodeAt(0));
  const nodes = new Float32Array(bytes(scene.nodes).buffer);
  const corners = new Uint32Array(bytes(scene.corners).buffer);
  const inside = bytes(scene.inside);
  const [canvas, load, peeled, bar, ticks] = ["canvas", "select", "input", ".bar", ".ticks"].map((each) => figure.querySelector(each));
  const pen = canvas.getContext("2d");
  const HOME = { turn: -52, tilt: 18, zoom: 1, right: 0, down: 0 };
  const view = { ...HOME };
  const clamp = (value, low, high) => Math.min(Math.max(value, low), high);
  bar.style.background = `linear-gradient(to top, ${scene.colours.map((colour) => `rgb(${colour})`)})`;
  peeled.parentElement.hidden = !inside.includes(1);

  // To the right, downwards and towards the reader, in pixels.
  function project() {
    const [turn, tilt] = [view.turn, view.tilt].map((degrees) => (degrees * Math.PI) / 180);
    const scale = (view.zoom * canvas.height) / 2;
    const seen = new Float32Array(nodes.length);
    for (let at = 0; at < nodes.length; at += 3) {
      const [x, y, z] = nodes.subarray(at, at + 3);
      const away = x * Math.sin(turn) + y * Math.cos(turn);
      seen[at] = canvas.width / 2 + view.zoom * view.right + scale * (x * Math.cos(turn) - y * Math.sin(turn));
      seen[at + 1] = canvas.height / 2 + view.zoom * view.down - scale * (z * Math.cos(tilt) + away * Math.sin(tilt));
      seen[at + 2] = scale * (z * Math.sin(tilt) - away * Math.cos(tilt));
    }
    return seen;
  }

  // An element darkens as it turns away from the reader, so that the tubes look round.
  function light([a, b, c, d]) {
    const [p, q] = [[a, c], [b, d]].map(([from, to]) => [0, 1, 2].map((axis) => to[axis] - from[axis]));
    const normal = [p[1] * q[2] - p[2] * q[1], p[2] * q[0] - p[0] * q[2], p[0] * q[1] - p[1] * q[0]];
    return 0.72 + (0.28 * Math.abs(normal[2])) / (Math.hypot(...normal) || 1);
  }

  function draw() {
    const seen = project();
    const chosen = scene.loads[load.selectedIndex];
    const levels = bytes(chosen.levels);
    const shown = [];
    for (let element = 0; element < inside.length; element++) {
      if (peeled.checked && !inside[element]) continue;
      const points = Array.from(corners.subarray(4 * element, 4 * element + 4), (node) => seen.subarray(3 * node, 3 * node + 3));
      shown.push({ points, level: levels[element], depth: points.reduce((sum, point) => sum + point[2], 0) });
    }
    pen.clearRect(0, 0, canvas.width, canvas.height);
    for (const { points, level } of shown.sort((a, b) => a.depth - b.depth)) {
      const shade = (factor) => `rgb(${scene.colours[level].map((value) => Math.round(value * factor))})`;
      pen.fillStyle = shade(light(points));
      pen.strokeStyle = shade(0.72);
      pen.beginPath();
      for (const [x, y] of points) pen.lineTo(x, y);
      pen.closePath();
      pen.fill();
      pen.stroke();
    }
    ticks.replaceChildren(...chosen.ticks.map((text) => Object.assign(document.createElement("span"), { textContent: text })));
  }

  // A large mesh is slower to draw than the pointer is to move.
  let waiting = false;
  function redraw() {
    if (waiting) return;
    waiting = true;
    requestAnimationFrame(() => ((waiting = false), draw()));
  }

  function drag(right, down, shift) {
    const step = canvas.width / canvas.clientWidth / view.zoom;
    if (shift) Object.assign(view, { right: view.right + step * right, down: view.down + step * down });
    else Object.assign(view, { turn: view.turn + right / 2, tilt: clamp(view.tilt + down / 2, -90, 90) });
    redraw();
  }

  function press(key, shift) {
    const arrow = { ArrowLeft: [-20, 0], ArrowRight: [20, 0], ArrowUp: [0, -20], ArrowDown: [0, 20] }[key];
    const factor = { "+": 1.4, "=": 1.4, "-": 1 / 1.4 }[key];
    if (!arrow && !factor && key !== "Home") return false;
    if (key === "Home") Object.assign(view, HOME);
    view.zoom = clamp(view.zoom * (factor ?? 1), 0.1, 30);
    drag(...(arrow ?? [0, 0]), shift);
    return true;
  }

  let held = null;
  canvas.addEventListener("pointerdown", (event) => canvas.setPointerCapture((held = event).pointerId));
  canvas.addEventListener("pointermove", (event) => {
    if (held?.pointerId !== event.pointerId) return;
    drag(event.clientX - held.clientX, event.clientY - held.clientY, event.shiftKey);
    held = event;
  });
  canvas.addEventListener("lostpointercapture", () => (held = null));
  canvas.addEventListener("keydown", (event) => {
    if (!event.ctrlKey && !event.metaKey && !event.altKey && press(event.key, event.shiftKey)) event.preventDefault();
  });
  for (const button of figure.querySelectorAll("button")) button.addEventListener("click", () => press(button.dataset.key, false));
  figure.addEventListener("change", redraw);
  draw();
}
