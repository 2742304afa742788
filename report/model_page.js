// The page that model_page.py writes. `model` refers to the arrays of one compressed buffer by their numbers.
"use strict";

const element = (id) => document.getElementById(id);
const model = JSON.parse(element("model").textContent);
const GREY = [204, 209, 217];
const CYCLE_MILLISECONDS = 4000;

// Every number in half precision, by its bits.
const HALVES = Float32Array.from({ length: 65536 }, (_, bits) => {
  const exponent = (bits >> 10) & 31, fraction = (bits & 1023) / 1024;
  const size = exponent === 31 ? NaN : exponent ? 2 ** (exponent - 15) * (1 + fraction) : 2 ** -14 * fraction;
  return bits >> 15 ? -size : size;
});

async function arrayReader() {
  const text = atob(element("arrays").textContent), bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
  const buffer = await new Response(stream).arrayBuffer();
  const types = { f4: Float32Array, f2: Uint16Array, u2: Uint16Array, u4: Uint32Array, i1: Int8Array };
  const unsigned = { 1: Uint8Array, 2: Uint16Array, 4: Uint32Array };
  return (number) => {
    const [kind, offset, length, columns] = model.arrays[number], size = types[kind].BYTES_PER_ELEMENT;
    const changes = new Uint8Array(buffer, offset, size * length), bits = new unsigned[size](length), rows = length / columns;
    for (let column = 0; column < columns; column++)
      for (let row = 0, sum = 0; row < rows; row++) {
        for (let byte = 0; byte < size; byte++) sum += changes[byte * length + column * rows + row] << (8 * byte);
        bits[row * columns + column] = sum |= 0;
      }
    return kind === "f2" ? new Float32Array(bits).map((half) => HALVES[half]) : new types[kind](bits.buffer);
  };
}

// The colours are a texture, so that a triangle interpolates its values and not its colours. Its second row is grey.
function colourTexture(field) {
  const pixels = [...field.colours, ...field.colours.map(() => GREY)].flatMap((colour) => [...colour, 255]);
  const texture = new THREE.DataTexture(new Uint8Array(pixels), field.colours.length, 2);
  return Object.assign(texture, { colorSpace: THREE.SRGBColorSpace, needsUpdate: true });
}

// White diagonals on the screen, over a nominal stress.
function hatch(shader) {
  const last = "#include <dithering_fragment>", period = (16 * devicePixelRatio).toFixed(1);
  shader.fragmentShader = shader.fragmentShader.replace(last, `${last}
    float stripe = step(fract((gl_FragCoord.x - gl_FragCoord.y + 0.5) / ${period}), 0.125);
    gl_FragColor.rgb = mix(gl_FragColor.rgb, vec3(1.0), 0.5 * stripe);`);
}

function texturePlaces(field, values) {
  const scaled = field.logarithmic ? Math.log : (value) => value, [low, high] = field.range;
  const places = new Float32Array(2 * values.length);
  values.forEach((value, i) => {
    if (Number.isNaN(value)) places[2 * i + 1] = 100;
    else places[2 * i] = (scaled(Math.max(value, low)) - scaled(low)) / (scaled(high) - scaled(low));
  });
  return places;
}

function showColourBar(field) {
  const bar = element("bar");
  bar.style.background = `linear-gradient(to top, ${field.colours.map((colour) => `rgb(${colour})`)})`;
  bar.replaceChildren(...field.ticks.map(([place, words]) => {
    const tick = Object.assign(document.createElement("span"), { textContent: words });
    tick.style.bottom = `${100 * place}%`;
    return tick;
  }));
}

class Viewer {
  constructor(array) {
    this.array = array;
    this.renderer = new THREE.WebGLRenderer({ antialias: true });
    this.renderer.setClearColor("white");
    element("view").append(this.renderer.domElement);
    const [low, high] = model.bounds.map((corner) => new THREE.Vector3(...corner));
    this.centre = low.clone().lerp(high, 0.5);
    this.size = low.distanceTo(high);
    this.camera = new THREE.OrthographicCamera(-1, 1, 1, -1, 0, 4 * this.size);
    const light = new THREE.DirectionalLight("white", 2.2);
    light.position.set(0.2, 0.3, 1);
    this.camera.add(light, light.target);
    this.parts = new THREE.Group();
    this.scene = new THREE.Scene().add(this.parts, this.camera, new THREE.AmbientLight("white", 1));
    this.material = new THREE.MeshLambertMaterial({ side: THREE.DoubleSide });
    this.hatched = Object.assign(this.material.clone(), { onBeforeCompile: hatch });
    this.controls = new THREE.TrackballControls(this.camera, this.renderer.domElement);
    Object.assign(this.controls, { staticMoving: true, rotateSpeed: 3, panSpeed: 1 });
    this.controls.addEventListener("change", () => this.draw());
  }

  // Build the model anew from the page's inputs.
  show() {
    const name = element("field").value, field = model.fields[name], only = element("only").value;
    const frame = model.frames[element("frame").value], factor = Number(Number(element("deformation").value).toPrecision(2));
    this.material.map?.dispose();
    this.material.map = this.hatched.map = colourTexture(field);
    for (const mesh of this.parts.children) mesh.geometry.dispose();
    this.parts.clear();
    this.marked = null;
    for (const [number, transform] of frame.placements) {
      const state = model.states[number];
      if (only && state.part !== only) continue;
      for (const piece of state.pieces.filter((one) => name in one.values)) {
        const mesh = this.mesh(piece, name, factor);
        mesh.matrix.set(...transform);
        mesh.userData.state = state;
        if (field.hatched.includes(state.body)) mesh.material = this.hatched;
        this.parts.add(mesh);
        if (state.body === model.marker?.body) this.marked ??= new THREE.Vector3(...model.marker.point).applyMatrix4(mesh.matrix);
      }
    }
    showColourBar(field);
    element("position").value = frame.position;
    element("factor").value = `× ${factor}`;
    element("reading").value = "";
    this.draw();
  }

  mesh(piece, name, factor) {
    const values = this.array(piece.values[name]), microns = this.array(piece.microns), places = this.array(piece.points);
    const geometry = new THREE.BufferGeometry()
      .setIndex(new THREE.BufferAttribute(this.array(piece.triangles), 1))
      .setAttribute("position", new THREE.BufferAttribute(places.map((x, i) => x + (factor * microns[i]) / 1000), 3))
      .setAttribute("normal", new THREE.BufferAttribute(this.array(piece.normals), 3, true))
      .setAttribute("uv", new THREE.BufferAttribute(texturePlaces(model.fields[name], values), 2));
    return Object.assign(new THREE.Mesh(geometry, this.material), { matrixAutoUpdate: false, userData: { values, places } });
  }

  // Look at a point from the scene's own direction.
  aim(point, zoom) {
    const direction = new THREE.Vector3(...model.direction);
    this.camera.up.set(...(Math.abs(direction.y) < 0.9 ? [0, 1, 0] : [0, 0, 1]));
    this.camera.position.copy(point).addScaledVector(direction, 2 * this.size);
    this.camera.zoom = zoom;
    this.controls.target.copy(point);
    this.camera.lookAt(point);
    this.resize();
  }

  resize() {
    const { clientWidth: width, clientHeight: height } = element("view"), step = this.size / 2 / Math.min(width, height);
    this.renderer.setPixelRatio(devicePixelRatio);
    this.renderer.setSize(width, height);
    Object.assign(this.camera, { left: -step * width, right: step * width, top: step * height, bottom: -step * height });
    this.camera.updateProjectionMatrix();
    this.controls.handleResize();
    this.draw();
  }

  draw() {
    this.renderer.render(this.scene, this.camera);
    const marker = element("marker"), place = this.marked?.clone().project(this.camera);
    marker.hidden = !place;
    if (place) Object.assign(marker.style, { left: `${50 + 50 * place.x}%`, top: `${50 - 50 * place.y}%` });
  }

  // The value under a click, interpolated on the triangle that it hits.
  read(event) {
    const box = element("view").getBoundingClientRect(), ray = new THREE.Raycaster();
    const x = (event.clientX - box.left) / box.width, y = (event.clientY - box.top) / box.height;
    ray.setFromCamera(new THREE.Vector2(2 * x - 1, 1 - 2 * y), this.camera);
    const [hit] = ray.intersectObjects(this.parts.children);
    if (!hit) return "";
    const { values, places, state } = hit.object.userData, { a, b, c } = hit.face, weights = hit.barycoord;
    const between = (at) => weights.x * at(a) + weights.y * at(b) + weights.z * at(c);
    const value = between((i) => values[i]), place = [0, 1, 2].map((axis) => between((i) => places[3 * i + axis]).toFixed(2));
    const number = `${element("field").value} = ${Number(value.toPrecision(3))}${hit.object.material === this.hatched ? " (nominal)" : ""}`;
    return `${Number.isNaN(value) ? "no value" : number} on the ${state.part} at (${place.join(", ")}) mm`;
  }
}

function fillInputs() {
  element("field").append(...model.order.map((name) => new Option(model.fields[name].label, name)));
  element("only").append(...model.parts.map((part) => new Option(part, part)));
  element("frame").max = model.frames.length - 1;
  element("deformation").max = model.magnification;
  for (const [id, value] of Object.entries(model.settings)) element(id).value = value ?? "";
  element("cycle").hidden = model.frames.length < 2;
  element("deformation").parentElement.hidden = !model.magnification;
  element("close").hidden = !model.marker;
}

function bind(viewer) {
  for (const id of Object.keys(model.settings)) element(id).oninput = () => viewer.show();
  element("whole").onclick = () => viewer.aim(viewer.centre, 1);
  element("close").onclick = () => viewer.aim(viewer.marked ?? viewer.centre, 8);
  let timer = null, pressed = null;
  element("play").onclick = () => {
    const step = () => {
      element("frame").value = (Number(element("frame").value) + 1) % model.frames.length;
      viewer.show();
    };
    timer = timer ? clearInterval(timer) : setInterval(step, CYCLE_MILLISECONDS / model.frames.length);
    element("play").textContent = timer ? "Stop" : "Play";
  };
  element("view").onpointerdown = (event) => (pressed = event);
  element("view").onclick = (event) => {
    const turned = pressed && Math.hypot(event.clientX - pressed.clientX, event.clientY - pressed.clientY) > 3;
    if (!turned) element("reading").value = viewer.read(event);
  };
  new ResizeObserver(() => viewer.resize()).observe(element("view"));
  viewer.renderer.setAnimationLoop(() => viewer.controls.update());
}

const ready = arrayReader().then((array) => {
  fillInputs();
  const viewer = new Viewer(array);
  viewer.show();
  viewer.aim(viewer.centre, 1);
  bind(viewer);
  return viewer;
});
ready.catch((error) => (element("reading").value = `The model cannot be shown: ${error.message} It needs WebGL 2.`));
