// Cuts shells and the faces of bricks into grids of points, by their shape functions, so that buckles look smooth.

const NODES = [
  [-1, -1],
  [1, -1],
  [1, 1],
  [-1, 1],
  [0, -1],
  [1, 0],
  [0, 1],
  [-1, 0],
  [0, 0],
];

function bilinear([a, b], r, s) {
  return ((1 + a * r) * (1 + b * s)) / 4;
}

function biquadratic([a, b], r, s) {
  const lagrange = (node, x) => (node ? (x * (x + node)) / 2 : 1 - x * x);
  return lagrange(a, r) * lagrange(b, s);
}

class Patches {
  // `nodes` holds `order` node numbers for each patch: 9 for a shell, 4 for a face. `divisions` is even.
  constructor(nodes, order, divisions, points) {
    Object.assign(this, { nodes, order, divisions, count: nodes.length / order, size: (divisions + 1) ** 2 });
    const shape = order === 9 ? biquadratic : bilinear;
    // Central differences are exact, as the functions are quadratic each way.
    this.weights = this.table(shape);
    this.weightsAlongR = this.table((node, r, s) => shape(node, r + 1, s) - shape(node, r - 1, s));
    this.weightsAlongS = this.table((node, r, s) => shape(node, r, s + 1) - shape(node, r, s - 1));
    this.centre = (this.size - 1) / 2;
    this.place(points);
    this.edges = this.findEdges();
  }

  table(weight) {
    const n = this.divisions,
      table = [];
    for (let point = 0; point < this.size; point++) {
      const r = (2 * (point % (n + 1))) / n - 1,
        s = (2 * Math.floor(point / (n + 1))) / n - 1;
      table.push(...NODES.slice(0, this.order).map((node) => weight(node, r, s)));
    }
    return Float64Array.from(table);
  }

  // Values at the nodes, `width` to each, carried to every point of every grid.
  interpolate(values, width, weights = this.weights, nodes = this.nodes) {
    const { order, size } = this,
      result = new Float32Array(this.count * size * width);
    for (let patch = 0; patch < this.count; patch++) {
      for (let point = 0; point < size; point++) {
        for (let k = 0; k < width; k++) {
          let sum = 0;
          for (let i = 0; i < order; i++)
            sum += weights[point * order + i] * values[nodes[patch * order + i] * width + k];
          result[(patch * size + point) * width + k] = sum;
        }
      }
    }
    return result;
  }

  place(points) {
    const r = this.interpolate(points, 3, this.weightsAlongR),
      s = this.interpolate(points, 3, this.weightsAlongS);
    this.positions = this.interpolate(points, 3);
    this.normals = new Float32Array(r.length);
    this.widths = new Float32Array(this.count);
    for (let i = 0; i < r.length; i += 3) {
      const x = r[i + 1] * s[i + 2] - r[i + 2] * s[i + 1];
      const y = r[i + 2] * s[i] - r[i] * s[i + 2];
      const z = r[i] * s[i + 1] - r[i + 1] * s[i];
      const area = Math.sqrt(x * x + y * y + z * z) || 1;
      this.normals[i] = x / area;
      this.normals[i + 1] = y / area;
      this.normals[i + 2] = z / area;
      this.widths[Math.floor(i / 3 / this.size)] = Math.sqrt(area);
    }
  }

  // Each edge once, as its first grid point and the stride to the next. An outline is a free edge or a fold.
  findEdges() {
    const n = this.divisions,
      edges = new Map();
    const sides = [
      [0, 1],
      [n, n + 1],
      [this.size - 1, -1],
      [this.size - 1 - n, -n - 1],
    ];
    for (let patch = 0; patch < this.count; patch++) {
      const normal = this.normals.subarray(3 * (patch * this.size + this.centre)).slice(0, 3);
      sides.forEach(([start, stride], side) => {
        const a = this.nodes[patch * this.order + side],
          b = this.nodes[patch * this.order + ((side + 1) % 4)];
        const key = Math.min(a, b) * 2 ** 26 + Math.max(a, b),
          edge = edges.get(key);
        if (!edge) return edges.set(key, { start: patch * this.size + start, stride, normal, outline: true });
        edge.folded ||= Math.abs(normal.reduce((sum, x, k) => sum + x * edge.normal[k], 0)) < 0.7;
        edge.outline = edge.folded;
      });
    }
    return [...edges.values()];
  }
}
