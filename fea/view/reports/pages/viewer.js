// The deformed girder, with its controls and its tie to the curve. surface.py packs the data.

const ARRAYS = { int8: Int8Array, int16: Int16Array, uint32: Uint32Array, float32: Float32Array };
const MESH_LINE = { colour: [20, 20, 20], opacity: 0.13, thickness: 1 };
const OUTLINE = { colour: [30, 30, 30], opacity: 0.8, thickness: 1.4 };
const TENSION_LINE = { colour: [15, 15, 15], opacity: 0.95, thickness: 2.2 };
const LAMP = [0.22, 0.55, 0.8]; // to the right, up, and towards the eye
const MOST_QUADS = 40000; // more would make turning the girder jerky

const element = (id) => document.getElementById(id);
const data = JSON.parse(element("viewer-data").textContent);
const canvas = element("girder"),
  raster = new Raster(canvas);
const points = unpack(data.points),
  shells = unpack(data.shells),
  faces = unpack(data.faces);
const divisions = 2 * Math.min(Math.max(Math.floor(Math.sqrt(MOST_QUADS / (shells.length / 9)) / 2), 1), 3);
const bodies = [
  { material: "steel", patches: new Patches(shells, 9, divisions, points) },
  { material: "concrete", patches: new Patches(faces, 4, 2, points) },
];
const fittings = data.fittings.map(({ colour, nodes, offsets }) => ({
  look: { colour: colourMap([colour]).slice(0, 3), opacity: 1, thickness: 2.4 },
  nodes: unpack(nodes),
  offsets: unpack(offsets),
}));
const camera = {};
let moved = points,
  drawing = 0,
  shownMode;

function unpack({ kind, bytes, units }) {
  const text = atob(bytes),
    raw = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) raw[i] = text.charCodeAt(i);
  const values = new ARRAYS[kind](raw.buffer);
  return units ? new Float32Array(values).map((value, i) => value * units[i % units.length]) : values;
}

function colourMap(stops) {
  const channel = (stop, k) => parseInt(stops[Math.min(stop, stops.length - 1)].substr(1 + 2 * k, 2), 16);
  return new Float32Array(3 * 256).map((_, i) => {
    const place = (Math.floor(i / 3) / 255) * (stops.length - 1),
      below = Math.floor(place);
    return channel(below, i % 3) + (place - below) * (channel(below + 1, i % 3) - channel(below, i % 3));
  });
}

// What the controls ask for ------------------------------------------------------------------------------------------

function update() {
  const choice = element("field").selectedIndex,
    frame = data.frames[element("step").value];
  const mode = data.modes[choice - data.quantities.length],
    chosen = mode ? data.modeShape : data.quantities[choice];
  const scale = mode ? data.modeAmplitude : Number(element("scale").value) || 0;
  const displacement = unpack((mode ?? frame).displacement);
  moved = points.map((x, i) => x + scale * displacement[i]);
  for (const body of bodies) {
    body.patches.place(moved);
    paint(
      body,
      [data.modeShape, ...data.quantities].find(({ name }) => name === chosen.paints[body.material]),
      frame,
      displacement,
      mode,
    );
  }
  const lines = bodies[0].directions ? " Dark lines follow the tension." : "";
  const state = `${frame.caption}. Displacements × ${scale}. ${frame.largest[chosen.name]}${lines}`;
  element("caption").textContent = mode ? `${mode.caption}.` : state;
  element("step").disabled = element("scale").disabled = Boolean(mode);
  const scales = new Map(
    shownBodies()
      .filter((body) => body.quantity)
      .map((body) => [body.quantity, colourScale(body)]),
  );
  element("scales").replaceChildren(...scales.values());
  showCursor(mode ? undefined : frame.step);
  if (String(mode?.focus ?? data.focus) !== String(shownMode?.focus ?? data.focus)) fit(mode?.focus ?? data.focus);
  shownMode = mode;
  redraw();
}

function shownBodies() {
  return faces.length && element("slab").checked ? bodies : bodies.slice(0, 1);
}

// With no quantity, the body takes its material's plain colour.
function paint(body, quantity, frame, displacement, mode) {
  const high = frame.limits[quantity?.name] ?? 1,
    low = quantity?.signed ? -high : 0;
  Object.assign(body, { quantity, low, high, colours: colourMap(quantity?.colours ?? [data.plain[body.material]]) });
  const values = quantity && valuesOn(body.patches, quantity, frame, displacement, mode);
  body.shares = values?.map((x) => (x - low) / (high - low));
  body.directions = quantity?.name === "tension-field" && unpack(frame.directions);
}

function valuesOn(patches, { name, component, factor }, frame, displacement, mode) {
  if (name === "out-of-plane" || mode) {
    // Plates that meet at a node move it out of different planes, so each shell has values of its own.
    const own = patches.nodes.map((_, i) => i);
    return patches.interpolate(unpack((mode ?? frame).outOfPlane), 1, patches.weights, own);
  }
  if (component !== null) {
    const values = displacement.filter((_, i) => i % 3 === component);
    return patches.interpolate(values, 1).map((x) => factor * x);
  }
  if (name in frame.points) return patches.interpolate(unpack(frame.points[name]), 1);
  const cells = unpack(frame.cells[name]);
  return new Float32Array(patches.count * patches.size).map((_, i) => cells[Math.floor(i / patches.size)]);
}

function colourScale({ quantity, low, high }) {
  const scale = element("colour-scale").content.cloneNode(true),
    [title, ...ticks] = scale.querySelectorAll("span");
  title.textContent = quantity.title;
  scale.querySelector(".bar").style.background = `linear-gradient(to right, ${quantity.colours})`;
  ticks.forEach(
    (tick, i) => (tick.textContent = String(Number((low + (i * (high - low)) / 4).toPrecision(3))).replace("-", "−")),
  );
  return scale;
}

// The curve ----------------------------------------------------------------------------------------------------------

const cursor = document.querySelector("#curve .cursor"),
  chart = cursor.ownerSVGElement;
const places = cursor.dataset.places.split(" ").map((place) => place.split(",").map(Number));

function showCursor(step) {
  const [x, y] = places[step ?? 0];
  for (const [name, value] of Object.entries({ cx: x, cy: y, r: step === undefined ? 0 : 8 }))
    cursor.setAttribute(name, value);
}

function goToNearestStep(event) {
  if (!event.buttons) return;
  const { x, y } = new DOMPoint(event.clientX, event.clientY).matrixTransform(chart.getScreenCTM().inverse());
  const distances = data.frames.map(({ step }) => Math.hypot(places[step][0] - x, places[step][1] - y));
  element("step").value = distances.indexOf(Math.min(...distances));
  event.preventDefault();
  update();
}

// The picture --------------------------------------------------------------------------------------------------------

// The screen's right, its up, and the way to the eye, in the girder's axes.
function screenAxes() {
  const a = (camera.azimuth * Math.PI) / 180,
    e = (camera.elevation * Math.PI) / 180,
    { sin, cos } = Math;
  return [
    [cos(a), -sin(a), 0],
    [sin(a) * sin(e), cos(a) * sin(e), cos(e)],
    [-sin(a) * cos(e), -cos(a) * cos(e), sin(e)],
  ];
}

const dot = (axis, v, i) => axis[0] * v[i] + axis[1] * v[i + 1] + axis[2] * v[i + 2];

// Fills the canvas with the girder between two values of x.
function fit([start, end]) {
  const axes = screenAxes(),
    low = [Infinity, Infinity, Infinity],
    high = low.map((x) => -x);
  for (const seen of [points, moved, ...fittings.map(strokeEnds)]) {
    for (let i = 0; i < seen.length; i += 3) {
      if (seen[i] < start - 1 || seen[i] > end + 1) continue;
      axes.forEach((axis, k) => {
        low[k] = Math.min(low[k], dot(axis, seen, i));
        high[k] = Math.max(high[k], dot(axis, seen, i));
      });
    }
  }
  camera.target = [0, 1, 2].map((j) => axes.reduce((sum, axis, k) => sum + (axis[j] * (low[k] + high[k])) / 2, 0));
  camera.zoom = 0.92 * Math.min(canvas.width / (high[0] - low[0]), canvas.height / (high[1] - low[1]));
  redraw();
}

function project(positions, normals, shares) {
  const [right, up, eye] = screenAxes(),
    { zoom, target } = camera;
  const lamp = [0, 1, 2].map((j) => LAMP[0] * right[j] + LAMP[1] * up[j] + LAMP[2] * eye[j]);
  const x0 = canvas.width / 2 - zoom * dot(right, target, 0),
    y0 = canvas.height / 2 + zoom * dot(up, target, 0);
  const vertices = new Float32Array((positions.length / 3) * VERTEX);
  for (let i = 0, v = 0; i < positions.length; i += 3, v += VERTEX) {
    vertices[v] = x0 + zoom * dot(right, positions, i);
    vertices[v + 1] = y0 - zoom * dot(up, positions, i);
    vertices[v + 2] = zoom * dot(eye, positions, i);
    vertices[v + 3] = shares ? 255 * Math.min(Math.max(shares[i / 3], 0), 1) : 0;
    vertices[v + 4] = normals ? 0.66 + 0.38 * Math.abs(dot(lamp, normals, i)) : 1;
  }
  return vertices;
}

function drawSurface({ patches, vertices, colours }) {
  const n = patches.divisions,
    row = (n + 1) * VERTEX;
  for (let patch = 0; patch < patches.count; patch++) {
    for (let quad = 0; quad < n * n; quad++) {
      const a = (patch * patches.size + quad + Math.floor(quad / n)) * VERTEX;
      raster.triangle(vertices, a, a + VERTEX, a + row + VERTEX, colours);
      raster.triangle(vertices, a, a + row + VERTEX, a + row, colours);
    }
  }
}

function drawEdges({ patches, vertices }) {
  for (const { start, stride, outline } of patches.edges) {
    for (let i = 0, a = start; i < patches.divisions; i++, a += stride) {
      raster.line(vertices, a * VERTEX, (a + stride) * VERTEX, outline ? OUTLINE : MESH_LINE, 3);
    }
  }
}

// A line through each shell along its major stress, as long as that stress is large.
function drawTension({ patches, directions, shares }) {
  const ends = new Float32Array(6 * patches.count).map((_, i) => {
    const patch = Math.floor(i / 6),
      centre = patch * patches.size + patches.centre,
      k = i % 3;
    const reach = 0.48 * patches.widths[patch] * Math.max(shares[centre], 0);
    return patches.positions[3 * centre + k] + (i % 6 < 3 ? reach : -reach) * directions[3 * patch + k];
  });
  const vertices = project(ends);
  for (let patch = 0; patch < patches.count; patch++) {
    raster.line(
      vertices,
      2 * patch * VERTEX,
      (2 * patch + 1) * VERTEX,
      TENSION_LINE,
      0.4 * camera.zoom * patches.widths[patch],
    );
  }
}

// Supports, braces and loads: each stroke has two ends, and moves with one node.
function strokeEnds({ nodes, offsets }) {
  return offsets.map((offset, i) => offset + moved[3 * nodes[Math.floor(i / 3)] + (i % 3)]);
}

function drawFittings(group) {
  const vertices = project(strokeEnds(group));
  for (let a = 0; a < vertices.length; a += 2 * VERTEX) raster.line(vertices, a, a + VERTEX, group.look, 3);
}

function draw() {
  drawing = 0;
  const shown = shownBodies();
  raster.clear();
  for (const body of shown) body.vertices = project(body.patches.positions, body.patches.normals, body.shares);
  shown.forEach(drawSurface);
  shown.forEach(drawEdges);
  shown.filter((body) => body.directions).forEach(drawTension);
  fittings.forEach(drawFittings);
  raster.show();
}

function redraw() {
  drawing ||= requestAnimationFrame(draw);
}

// The mouse ----------------------------------------------------------------------------------------------------------

let pointer;

function drag(event) {
  if (!canvas.hasPointerCapture(event.pointerId)) return;
  const dx = event.clientX - pointer.clientX,
    dy = event.clientY - pointer.clientY;
  pointer = event;
  if (event.shiftKey || event.buttons > 1) {
    const [right, up] = screenAxes(),
      length = canvas.width / canvas.clientWidth / camera.zoom;
    camera.target = camera.target.map((x, j) => x + length * (dy * up[j] - dx * right[j]));
  } else {
    camera.azimuth += 0.4 * dx;
    camera.elevation = Math.min(Math.max(camera.elevation + 0.4 * dy, -90), 90);
  }
  redraw();
}

// A plain scroll is left to the page.
function zoom(event) {
  if (!event.ctrlKey && !event.metaKey) return;
  event.preventDefault();
  camera.zoom *= Math.exp(-0.01 * Math.min(Math.max(event.deltaY, -20), 20));
  redraw();
}

function resetCamera() {
  Object.assign(camera, data.camera);
  fit(shownMode?.focus ?? data.focus);
}

for (const { label, name } of data.quantities)
  element("field").add(new Option(name === "tension-field" ? "Tension field" : label, name));
data.modes.forEach((_, i) => element("field").add(new Option(`Buckling mode ${i + 1}`, `mode-${i + 1}`)));
Object.assign(element("step"), { max: data.frames.length - 1, value: data.opening });
element("scale").value = data.scale;
element("slab-control").hidden = !faces.length;
element("whole").hidden = points.every((x, i) => i % 3 || (x > data.focus[0] - 1 && x < data.focus[1] + 1));

for (const id of ["field", "step", "scale", "slab"]) element(id).addEventListener("input", update);
element("whole").addEventListener("click", () => fit([-Infinity, Infinity]));
element("reset").addEventListener("click", resetCamera);
for (const name of ["pointerdown", "pointermove"]) chart.addEventListener(name, goToNearestStep);
canvas.addEventListener("pointerdown", (event) => canvas.setPointerCapture((pointer = event).pointerId));
canvas.addEventListener("pointermove", drag);
canvas.addEventListener("wheel", zoom, { passive: false });
canvas.addEventListener("contextmenu", (event) => event.preventDefault());

update();
resetCamera();
draw(); // at once, as a page that is only printed may never be given a frame
