// Gives a chart's still picture (see Hover.java) values under the pointer, and a zoom on a drag.
// A "place" is a share of the picture's axis, from 0 to 1. A view is the pair of places at its ends.
(() => {
  "use strict";
  const [MUTED, RULE, GRID] = ["#5f6368", "#b4b8bd", "#e8eaed"];
  const DIGITS = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  const [STEPS, FAR, NARROWEST] = [1e6, 500, 1e-4];

  function decode(text) {
    const pieces = text ? [[]] : [];
    let [last, bits, weight] = [0, 0, 1];
    for (const digit of [...text].map((c) => DIGITS.indexOf(c))) {
      if (digit < 0) pieces.push([]);
      else [bits, weight] = [bits + (digit % 32) * weight, weight * 32];
      if (digit >= 0 && digit < 32) {
        last += bits % 2 ? (1 - bits) / 2 : bits / 2;
        pieces.at(-1).push(last / STEPS);
        [bits, weight] = [0, 1];
      }
    }
    return pieces;
  }

  function makeAxis([low, high, log, label, marks]) {
    const [from, to] = log ? [Math.log(low), Math.log(high)] : [low, high];
    const value = (place) => (log ? Math.exp : Number)(from + place * (to - from));
    const place = (v) => ((log ? Math.log(v) : v) - from) / (to - from);
    const print = (v, digits) => String(+v.toPrecision(digits)).replaceAll("-", "−");
    // Shows no digit that the stored place does not hold.
    function text(at) {
      if (Math.abs(at) >= FAR) return "off the scale";
      const [v, step] = [value(at), Math.abs(value(at + 2 / STEPS) - value(at))];
      const unit = 10 ** Math.ceil(Math.log10(step));
      return print(Math.round(v / unit) * unit, 14);
    }
    function ticks(view, most) {
      const [a, b] = view.map(value);
      const count = (first, last) => Array.from({ length: Math.max(0, last - first + 1) }, (_, i) => first + i);
      let values;
      if (log && b > 10 * a) {
        const powers = count(Math.floor(Math.log10(a)), Math.floor(Math.log10(b)));
        const digits = b > 1000 * a ? [1] : [1, 2, 5];
        values = powers.filter((p) => p % Math.ceil(powers.length / most) === 0 || digits.length > 1);
        values = values.flatMap((p) => digits.map((d) => d * 10 ** p)).filter((v) => v >= a && v <= b);
      } else {
        const decade = 10 ** Math.floor(Math.log10((b - a) / most));
        const step = [1, 2, 5, 10].map((d) => d * decade).find((s) => s * most >= b - a);
        values = count(Math.ceil(a / step), Math.floor(b / step)).map((i) => i * step);
      }
      return values.map((v) => [place(v), print(v, 14)]);
    }
    return { label, marks, text, ticks, view: [0, 1] };
  }

  function read(json) {
    const [box, across, panels, encoded, thinned] = JSON.parse(json);
    const series = encoded.map(decode);
    const pieces = ([x, y]) => series[x].map((piece, k) => piece.map((at, i) => [at, series[y][k][i]]));
    const makeCurve = ([name, kind, order, colour, width, dashes, dot, ...parts]) => {
      const [line, low, high] = parts.map(pieces);
      const points = (kind === "BAND" ? high : line).flat().filter(([, y]) => y > -FAR);
      const loose = kind === "POINTS" || kind === "CROSSES";
      const sorted = !loose && points.every(([x], i) => !i || x >= points[i - 1][0]);
      return { name, kind, order, colour, width, dashes, dot, line, low, high, points, loose, sorted };
    };
    const makePanel = ([area, up, curves]) => ({ area, y: makeAxis(up), curves: curves.map(makeCurve) });
    return { box, x: makeAxis(across), panels: panels.map(makePanel), thinned };
  }

  const share = (view, at) => (at - view[0]) / (view[1] - view[0]);
  const within = (view, part) => view[0] + part * (view[1] - view[0]);
  const clamp = (v, low, high) => Math.max(low, Math.min(high, v));
  const least = (items, cost) => items.reduce((best, item) => (cost(item) < cost(best) ? item : best), items[0]);
  const toPage = (chart, { area: [left, top, width, height], y }, [atX, atY]) =>
    [left + width * share(chart.x.view, atX), top + height * (1 - share(y.view, atY))];

  function drawCurves(g, chart, panel) {
    const page = (point) => toPage(chart, panel, point);
    const [from, to] = chart.x.view;
    const trace = (points) => points.forEach((point) => g.lineTo(...page(point)));
    for (const { kind, colour, line, low, high } of panel.curves) {
      g.fillStyle = colour.slice(0, 7) + "2e";
      const sides = ([x]) => [[x, -FAR], [x, FAR]];
      const shade = (piece) => [...sides(piece[0]), ...sides(piece.at(-1)).reverse()];
      const band = (piece, k) => [...piece, ...[...(low[k] ?? [])].reverse()];
      for (const outline of kind === "SHADE" ? line.map(shade) : high.map(band)) {
        g.beginPath();
        trace(outline);
        g.fill();
      }
    }
    for (const { kind, colour, width, dashes, dot, line, points, loose } of panel.curves) {
      Object.assign(g, { strokeStyle: colour, fillStyle: colour, lineWidth: Math.min(width, 1.3) });
      g.setLineDash(dashes);
      for (const piece of loose || kind === "SHADE" ? [] : line) {
        // Leaves out what is far outside the view, on which dashes would take for ever.
        const side = (i) => (piece[i] ? Math.sign(piece[i][0] - clamp(piece[i][0], from, to)) : 0);
        g.beginPath();
        trace(piece.filter((_, i) => Math.abs(side(i - 1) + side(i) + side(i + 1)) < 3));
        g.stroke();
      }
      for (const point of dot ? points : line.filter((piece) => piece.length === 1).flat()) {
        g.beginPath();
        if (kind === "CROSSES") g.fillText("✕", ...page(point));
        else g.arc(...page(point), dot || 1.2, 0, 7);
        g.fill();
      }
    }
  }

  // Paints the zoomed panels over the picture's, whose legend and axis titles stay.
  function drawZoomed(g, chart) {
    const [first, last] = [chart.panels[0].area, chart.panels.at(-1).area];
    const edge = chart.box[0] + 15;
    g.fillStyle = "#fff";
    g.fillRect(edge, first[1] - 6, first[0] + first[2] + 19 - edge, last[1] + last[3] + 24 - first[1]);
    const rule = (colour, ...ends) => {
      Object.assign(g, { strokeStyle: colour, lineWidth: 1 }).beginPath();
      ends.forEach((end) => g.lineTo(...end));
      g.stroke();
    };
    const write = (text, textAlign, ...place) => Object.assign(g, { fillStyle: MUTED, textAlign }).fillText(text, ...place);
    for (const panel of chart.panels) {
      const [left, top, width, height] = panel.area;
      const upright = (at, colour) => {
        const [x] = toPage(chart, panel, [at, 0]);
        rule(colour, [x, top], [x, top + height]);
        return x;
      };
      const level = (at, colour) => {
        const [, y] = toPage(chart, panel, [0, at]);
        rule(colour, [left, y], [left + width, y]);
        return y;
      };
      for (const [at, text] of chart.x.ticks(chart.x.view, Math.max(3, width / 80))) {
        const x = upright(at, GRID);
        if (panel.area === last) write(text, "center", x, top + height + 10);
      }
      for (const [at, text] of panel.y.ticks(panel.y.view, clamp(height / 24, 4, 8))) {
        write(text, "right", left - 6, level(at, GRID), left - 6 - edge);
      }
      g.save();
      g.beginPath();
      g.rect(...panel.area);
      g.clip();
      g.textAlign = "center";
      drawCurves(g, chart, panel);
      g.setLineDash([4, 3]);
      chart.x.marks.forEach(([at, text], i) =>
        write(panel.area === first ? text : "", "left", upright(at, MUTED) + 5, top + 11 + 15 * i));
      panel.y.marks.forEach(([at, text]) => write(text, "right", left + width - 6, level(at, MUTED) - 9));
      g.restore();
      Object.assign(g, { strokeStyle: RULE, lineWidth: 1 }).strokeRect(...panel.area);
    }
  }

  // Returns the view that holds what a panel's curves reach within the view of x.
  function fitted(chart, panel) {
    const [from, to] = chart.x.view;
    const pieces = panel.curves.filter(({ kind }) => kind !== "SHADE").flatMap((c) => [...c.line, ...c.low, ...c.high]);
    const heights = pieces.flat().filter(([x, y]) => x >= from && x <= to && Math.abs(y) < FAR).map(([, y]) => y);
    const [low, high] = [Math.max(0, Math.min(...heights)), Math.min(1, Math.max(...heights))];
    const pad = Math.max(NARROWEST, 0.05 * (high - low));
    return high > low ? [low - pad, high + pad] : [0, 1];
  }

  // Returns the point of each curve at the x of the one that is nearest to the pointer.
  function pick(chart, panel, [x, y]) {
    const page = (point) => toPage(chart, panel, point);
    const away = ({ point }) => Math.hypot(page(point)[0] - x, page(point)[1] - y);
    // Within the slack, height decides, so that a narrow peak can be pointed at.
    const beside = (curve, across, slack = 0) => {
      const cost = (point) => 1e3 * Math.max(slack, Math.abs(page(point)[0] - across)) + away({ point });
      return { curve, point: least(curve.points, cost) };
    };
    const nearest = (curve) => (curve.sorted ? beside(curve, x, 3) : least(curve.points.map((point) => ({ curve, point })), away));
    const shown = ({ point }) => Math.abs(share(chart.x.view, point[0]) - 0.5) <= 0.501;
    const curves = panel.curves.filter(({ kind, points }) => kind !== "SHADE" && points.length);
    const anchor = least(curves.map(nearest).filter(shown), away);
    if (!anchor) return [];
    const across = page(anchor.point)[0];
    const others = curves.filter((curve) => curve.sorted && curve.name !== anchor.curve.name);
    const found = others.map((curve) => beside(curve, across)).filter(({ point }) => Math.abs(page(point)[0] - across) < 4);
    const closest = (one) => one === least(found.filter(({ curve }) => curve.name === one.curve.name), away);
    return [anchor, ...found.filter(closest).slice(0, 11)];
  }

  function add(parent, tag, css, textContent) {
    const element = Object.assign(document.createElement(tag), { textContent });
    element.style.cssText = css;
    return parent.appendChild(element);
  }

  function describe(tip, chart, panel, picked) {
    const [x] = picked[0].point;
    tip.replaceChildren();
    add(tip, "div", "font-weight:bold", `${chart.x.label || "x"}: ${chart.x.text(x)}`);
    for (const { curve, point } of [...picked].sort((a, b) => a.curve.order - b.curve.order)) {
      const edge = (pieces) => panel.y.text(least(pieces.flat(), ([at]) => Math.abs(at - point[0]))[1]);
      const spread = curve.low.length && curve.kind !== "BARS" ? `${edge(curve.low)} to ${edge(curve.high)}` : "";
      const value = curve.kind === "BAND" ? spread : panel.y.text(point[1]) + (spread && ` (${spread})`);
      const row = add(tip, "div", "overflow:hidden;text-overflow:ellipsis");
      add(row, "span", `color:${curve.colour}`, "● ");
      row.append(`${curve.name.slice(0, 60) || panel.y.label || "y"}: ${value}`);
      if (chart.x.text(point[0]) !== chart.x.text(x)) row.append(` at ${chart.x.text(point[0])}`);
    }
  }

  function start(root, image, json) {
    const chart = read(json);
    const size = [image.naturalWidth, image.naturalHeight].map((pixels) => pixels / 2 / (root.dataset.zoom ?? 1));
    const layer = "position:absolute;pointer-events:none;";
    const [zoomed, marker] = [0, 1].map(() => {
      const canvas = add(root, "canvas", layer + "left:0;top:0;width:100%;height:100%");
      const g = Object.assign(canvas, { width: 2 * size[0], height: 2 * size[1] }).getContext("2d");
      g.scale(2, 2);
      return Object.assign(g, { font: "11px sans-serif", textBaseline: "middle", lineJoin: "round" });
    });
    const card = `font:11px/1.4 sans-serif;color:#222;background:#fffffff0;border:1px solid ${RULE};padding:2px 6px;z-index:1;`;
    const tip = add(root, "div", `${layer}${card}white-space:nowrap;max-width:60%;display:none`);
    tip.role = "tooltip";
    const [left, top, width] = chart.panels[0].area;
    const corner = `left:${(100 * (left + width)) / size[0]}%;top:${(100 * top) / size[1]}%;transform:translateX(-100%);`;
    const reset = add(root, "button", `position:absolute;${card}${corner}white-space:nowrap;cursor:pointer`, "Reset zoom");
    let drag = null;

    const locate = ({ clientX, clientY }) => {
      const shown = image.getBoundingClientRect();
      return [((clientX - shown.x) * size[0]) / shown.width, ((clientY - shown.y) * size[1]) / shown.height];
    };
    const panelAt = ([x, y]) => chart.panels.find(({ area: [l, t, w, h] }) => x >= l && x <= l + w && y >= t && y <= t + h);
    // A flat drag chooses x alone.
    function selection([x, y]) {
      const [l, t, w, h] = drag.panel.area;
      const ends = (a, b) => [Math.min(a, b), Math.max(a, b)];
      const [xs, ys] = [ends(drag.from[0], clamp(x, l, l + w)), ends(drag.from[1], clamp(y, t, t + h))];
      const flat = ys[1] - ys[0] < 20;
      return { xs, ys: flat ? [t, t + h] : ys, flat };
    }
    function clear() {
      marker.clearRect(0, 0, ...size);
      tip.style.display = "none";
    }
    function unzoom() {
      [chart.x, ...chart.panels.map(({ y }) => y)].forEach((axis) => (axis.view = [0, 1]));
      zoomed.clearRect(0, 0, ...size);
      reset.hidden = true;
      clear();
    }
    function hover(at, panel) {
      const picked = pick(chart, panel, at);
      if (!picked.length) return;
      for (const { curve, point } of picked.filter(({ point }) => Math.abs(share(panel.y.view, point[1]) - 0.5) <= 0.5)) {
        Object.assign(marker, { fillStyle: curve.colour, strokeStyle: "#fff", lineWidth: 1.5 }).beginPath();
        marker.arc(...toPage(chart, panel, point), 4, 0, 7);
        marker.fill();
        marker.stroke();
      }
      describe(tip, chart, panel, picked);
      const zoomedHint = chart.thinned ? "Thinned: withXRange shows every row" : "Double-click to go back";
      add(tip, "div", `color:${MUTED}`, reset.hidden ? "Drag to zoom" : zoomedHint);
      const [x, y] = at.map((part, i) => part / size[i]);
      const shift = [x, y].map((part) => (part > 0.5 ? "calc(-100% - 12px)" : "12px"));
      Object.assign(tip.style, { display: "", left: `${100 * x}%`, top: `${100 * y}%`, transform: `translate(${shift})` });
    }
    function zoom({ xs, ys, flat }) {
      const [l, t, w, h] = drag.panel.area;
      const wide = ([from, to]) => [from, Math.max(to, from + NARROWEST)];
      const up = wide(ys.map((y) => within(drag.panel.y.view, 1 - (y - t) / h)).reverse());
      chart.x.view = wide(xs.map((x) => within(chart.x.view, (x - l) / w)));
      chart.panels.forEach((panel) => (panel.y.view = panel === drag.panel && !flat ? up : fitted(chart, panel)));
      drawZoomed(zoomed, chart);
      reset.hidden = false;
    }
    const handlers = {
      pointerdown(event) {
        const from = locate(event);
        drag = event.button === 0 && panelAt(from) ? { from, panel: panelAt(from) } : null;
        if (drag) image.setPointerCapture(event.pointerId);
      },
      pointermove(event) {
        const at = locate(event);
        clear();
        if (drag) {
          const { xs, ys } = selection(at);
          Object.assign(marker, { fillStyle: "#0072b230" }).fillRect(xs[0], ys[0], xs[1] - xs[0], ys[1] - ys[0]);
        } else if (panelAt(at)) hover(at, panelAt(at));
      },
      pointerup(event) {
        const chosen = drag && selection(locate(event));
        if (chosen && chosen.xs[1] - chosen.xs[0] > 5) zoom(chosen);
        drag = null;
        handlers.pointermove(event);
      },
      pointercancel: () => (drag = null),
      pointerleave: clear,
      dblclick: unzoom,
    };
    Object.entries(handlers).forEach(([name, handler]) => image.addEventListener(name, handler));
    reset.onclick = unzoom;
    unzoom();
  }

  // Some front ends hide the running script, and some hide the output from the document.
  for (const root of [document.currentScript?.parentElement, ...document.querySelectorAll(".so3lab-chart")]) {
    for (const data of root?.querySelectorAll(":scope > [data-chart]") ?? []) {
      const image = root.querySelector("img");
      data.remove();
      root.style.cssText = "position:relative;width:fit-content;user-select:none";
      image.style.cssText = "display:block;max-width:100%;margin:0;cursor:crosshair;touch-action:pan-y";
      image.draggable = false;
      // Nothing is decoded or drawn until the pointer comes.
      const waiting = new AbortController();
      const wake = () => (waiting.abort(), start(root, image, data.dataset.chart));
      for (const name of ["pointerover", "pointermove"]) root.addEventListener(name, wake, { capture: true, signal: waiting.signal });
    }
  }
})();
