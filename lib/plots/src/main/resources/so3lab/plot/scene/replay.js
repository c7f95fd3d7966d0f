// Turns the still picture of each replay (see Replay.java) into a player. It draws as Scene.java does.
(() => {
  "use strict";
  const [INK, MUTED, RULE] = ["#222", "#5f6368", "#b4b8bd"];
  const UNITS = [[1, 0, 0], [0, 1, 0], [0, 0, 1]];

  const times = ([a, b, c, d], [w, x, y, z]) => [
    a * w - b * x - c * y - d * z,
    a * x + b * w + c * z - d * y,
    a * y - b * z + c * w + d * x,
    a * z + b * y - c * x + d * w,
  ];
  const inverse = ([w, x, y, z]) => [w, -x, -y, -z];
  const turn = (axis, angle) => [Math.cos(angle / 2), ...UNITS[axis].map((u) => u * Math.sin(angle / 2))];
  const rotate = (q, v) => times(times(q, [0, ...v]), inverse(q)).slice(1);
  const corners = (flat) => flat.flatMap((_, i) => (i % 3 ? [] : [flat.slice(i, i + 3)]));
  const tint = (rgb, white) => `rgb(${[16, 8, 0].map((s) => ((rgb >> s) & 255) * (1 - white) + 255 * white)})`;

  // Returns a unit quaternion for each frame, or null where the attitude is unknown.
  function decode(text) {
    const data = new DataView(Uint8Array.from(atob(text), (c) => c.charCodeAt(0)).buffer);
    return Array.from({ length: data.byteLength / 8 }, (_, i) => {
      const q = [0, 2, 4, 6].map((offset) => data.getInt16(8 * i + offset));
      const norm = Math.hypot(...q);
      return norm ? q.map((part) => part / norm) : null;
    });
  }

  function add(parent, tag, css, properties) {
    const element = Object.assign(document.createElement(tag), properties);
    element.style.cssText = css;
    return parent.appendChild(element);
  }

  // Draws one body about the origin. A view turns a frame's axes to (towards the viewer, right, up).
  function drawScene(g, radius, camera, shape, attitude, colour, truth) {
    const project = (view, point) => {
      const [, right, up] = rotate(view, point);
      return [radius * right, -radius * up];
    };
    const outline = (view, points, stroke, width, fill) => {
      g.beginPath();
      points.forEach((point) => g.lineTo(...project(view, point)));
      g.closePath();
      if (fill) {
        g.fillStyle = fill;
        g.fill();
      }
      Object.assign(g, { strokeStyle: stroke, lineWidth: width }).stroke();
    };
    const axis = (view, i, length, ink, letters) => {
      const tip = UNITS[i].map((u) => u * length);
      outline(view, [[0, 0, 0], tip], ink, 1.2);
      const [x, y] = project(view, tip);
      const [alongX, alongY] = [x, y].map((part) => part / Math.max(1, Math.hypot(x, y)));
      const [beyond, aside] = length > 1 ? [8, 0] : [3, x < 0 ? -8 : 8];
      g.fillStyle = ink === RULE ? MUTED : ink;
      g.fillText(letters[i], x + beyond * alongX + aside * alongY, y + beyond * alongY - aside * alongX);
    };
    const floor = Array.from({ length: 72 }, (_, i) => rotate(turn(2, (i * Math.PI) / 36), UNITS[0]));
    outline(camera, floor, "#e8eaed", 1, "#f4f5f7");
    [0, 1, 2].forEach((i) => axis(camera, i, 1.25, RULE, "XYZ"));
    if (attitude) {
      const view = times(camera, attitude);
      const fromAbove = rotate(view, UNITS[2])[0] >= 0;
      for (const wings of [fromAbove, !fromAbove]) {
        const fill = tint(colour, !wings ? 0.35 : fromAbove ? 0.7 : 0.15);
        outline(view, wings ? shape.wings : shape.fin, tint(colour, 0), 1.2, fill);
        (wings ? [0, 1] : [2]).forEach((i) => axis(view, i, 1, INK, "xyz"));
      }
    }
    if (truth) {
      g.setLineDash([3, 2]);
      [shape.wings, shape.fin].forEach((points) => outline(times(camera, truth), points, "#000", 1));
      g.setLineDash([]);
    }
  }

  function errorText(attitude, truth, [perRadian, symbol]) {
    if (!attitude || !truth) return "";
    const [w, ...v] = times(inverse(attitude), truth);
    return `, error ${(2 * perRadian * Math.atan2(Math.hypot(...v), Math.abs(w))).toFixed(1)}${symbol}`;
  }

  // Returns the function that draws a frame on a new canvas, whose camera follows a drag.
  function makeStage(root, bodies, redraw) {
    let [azimuth, elevation, wings, fin] = JSON.parse(root.dataset.scene);
    const shape = { wings: corners(wings), fin: corners(fin) };
    const truth = root.dataset.truth ? decode(root.dataset.truth) : [];
    const rows = Math.ceil(bodies.length / 4);
    const columns = Math.ceil(bodies.length / rows);
    const width = root.dataset.width / columns;
    const height = Math.min(300, width + 30);
    const radius = Math.min(width / 2.9, (height - 44) / 2.5);
    const density = Math.max(2, devicePixelRatio);
    const canvas = add(root, "canvas", "display:block;width:100%;cursor:grab;touch-action:pan-y", {
      width: density * width * columns,
      height: density * height * rows,
      title: "Drag to look from another side",
    });
    canvas.onpointerdown = (event) => canvas.setPointerCapture(event.pointerId);
    canvas.onpointermove = (event) => {
      if (!canvas.hasPointerCapture(event.pointerId)) return;
      azimuth -= event.movementX / 100;
      elevation = Math.max(-1.5, Math.min(1.5, elevation + event.movementY / 100));
      redraw();
    };
    const g = canvas.getContext("2d");
    return (frame) => {
      const down = turn(0, root.dataset.frame === "NED" ? Math.PI : 0);
      const camera = times(times(turn(1, elevation), turn(2, -azimuth)), down);
      g.resetTransform();
      g.clearRect(0, 0, canvas.width, canvas.height);
      Object.assign(g, { font: "12px sans-serif", textAlign: "center", textBaseline: "middle", lineJoin: "round" });
      bodies.forEach(({ name, colour, motion }, i) => {
        const [x, y] = [width * ((i % columns) + 0.5), height * (Math.floor(i / columns) + 0.5) - 8];
        g.setTransform(density, 0, 0, density, density * x, density * y);
        drawScene(g, radius, camera, shape, motion[frame], colour, truth[frame]);
        g.fillStyle = INK;
        g.fillText(name + errorText(motion[frame], truth[frame], root.dataset.unit.split(" ")), 0, height / 2 - 6, width - 8);
      });
    };
  }

  function start(root) {
    const [first, last] = JSON.parse(root.dataset.times);
    const bodies = [...root.querySelectorAll("[data-motion]")].map(({ dataset }) => ({
      name: dataset.name,
      colour: Number(dataset.colour),
      motion: decode(dataset.motion),
    }));
    const end = bodies[0].motion.length - 1;
    root.replaceChildren();
    root.style.cssText = `max-width:${root.dataset.width}px;background:#fff;color:${INK};font:12px sans-serif`;
    const heading = add(root, "div", "padding:8px 10px 0");
    add(heading, "b", "font-size:13px;margin-right:12px", { textContent: root.dataset.title });
    add(heading, "span", `color:${MUTED}`, { textContent: root.dataset.truth ? `Dashed outline: the ${root.dataset.outline}` : "" });
    const draw = makeStage(root, bodies, () => show());
    const bar = add(root, "div", "display:flex;gap:10px;align-items:center;padding:4px 10px 8px");
    const button = add(bar, "button", "width:5em;cursor:pointer", { textContent: "Play" });
    const slider = add(bar, "input", "flex:1;min-width:0", { type: "range", max: end, value: 0, ariaLabel: "Time" });
    const clock = add(bar, "span", "min-width:6em;text-align:right;font-variant-numeric:tabular-nums");
    const speed = add(bar, "select", "", { ariaLabel: "Speed" });
    [0.25, 1, 4, 16, 64].forEach((x) => speed.add(new Option(`${x}×`, x, x === 1, x === 1)));

    let position = 0;
    let request = 0;
    function show() {
      const frame = Math.floor(position);
      slider.value = frame;
      clock.textContent = `${(first + ((last - first) * frame) / end).toFixed(2)} s`;
      draw(frame);
    }
    function pause() {
      cancelAnimationFrame(request);
      request = 0;
      button.textContent = "Play";
    }
    function play(before) {
      request = requestAnimationFrame((now) => {
        const seconds = (Math.min(250, now - (before ?? now)) / 1000) * speed.value;
        position = last > first ? Math.min(end, position + (end * seconds) / (last - first)) : end;
        show();
        if (position < end && root.isConnected) play(now);
        else pause();
      });
    }
    button.onclick = () => {
      if (request) return pause();
      if (position >= end) position = 0;
      button.textContent = "Pause";
      play();
    };
    slider.oninput = () => {
      position = Number(slider.value);
      show();
    };
    // Otherwise the notebook takes the arrow keys and the space bar for itself.
    bar.dataset.lmSuppressShortcuts = "true";
    bar.onkeydown = (event) => event.stopPropagation();
    show();
  }

  // Some front ends hide the running script, and some hide the output from the document.
  for (const root of [document.currentScript?.parentElement, ...document.querySelectorAll(".so3lab-replay")]) {
    if (root?.dataset.scene && root.querySelector("[data-motion]")) start(root);
  }
})();
