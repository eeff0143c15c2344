(() => {
  "use strict";

  // Zooming and dragging. Returns a function to zoom by a factor, and one to bring a point into view.
  function camera(svg) {
    const [left, top, width, height] = svg.getAttribute("viewBox").split(" ").map(Number);
    let x = left + width / 2, y = top + height / 2, scale = 1;
    function look() {
      const w = width / scale, h = height / scale;
      x = Math.max(left + w / 2, Math.min(left + width - w / 2, x));
      y = Math.max(top + h / 2, Math.min(top + height - h / 2, y));
      svg.setAttribute("viewBox", `${x - w / 2} ${y - h / 2} ${w} ${h}`);
      svg.classList.toggle("zoomed", scale > 1);
    }
    svg.addEventListener("pointermove", (event) => {
      if (event.buttons !== 1) return;
      const pixel = svg.getScreenCTM().a;
      x -= event.movementX / pixel;
      y -= event.movementY / pixel;
      look();
    });
    return {
      zoom(factor) {
        scale = Math.max(1, Math.min(64, scale * factor));
        look();
      },
      follow(point) {
        if (Math.abs(point.x - x) * scale > 0.4 * width || Math.abs(point.y - y) * scale > 0.4 * height) {
          ({ x, y } = point);
          look();
        }
      },
    };
  }

  // A bent arrow between the rims of two vertices.
  function arrow(from, to) {
    const bend = { x: (from.x + to.x) / 2 + (to.y - from.y) / 4, y: (from.y + to.y) / 2 - (to.x - from.x) / 4 };
    const toward = (p, length, turn) => {
      const angle = Math.atan2(bend.y - p.y, bend.x - p.x) + turn;
      return { x: p.x + length * Math.cos(angle), y: p.y + length * Math.sin(angle) };
    };
    const text = (p) => `${p.x},${p.y}`;
    const tip = toward(to, 20, 0);
    return `M${text(toward(from, 20, 0))}Q${text(bend)} ${text(tip)}` +
      `M${text(toward(tip, 9, 0.5))}L${text(tip)}L${text(toward(tip, 9, -0.5))}`;
  }

  function player(root) {
    // `steps` holds a removed and an added vertex for each step, -1 for none. It is null without a sequence.
    const { names, steps, sizes, verb } = JSON.parse(root.dataset.sequence);
    const part = (selector) => root.querySelector(selector);
    const vertices = [...root.querySelectorAll(".vertex")];
    const slider = part("input"), plot = part(".plot"), play = part("[data-do=play]");
    const [x0, x1] = plot.dataset.x.split(" ").map(Number), [y0, dy] = plot.dataset.y.split(" ").map(Number);
    const view = camera(part(".graph"));
    const last = Number(slider.max);
    const members = vertices.map((vertex) => vertex.classList.contains("in"));
    const number = (n) => n.toLocaleString("en-US");
    let at = 0, size = sizes[0], timer = null;

    function place(v) {
      const [x, y] = vertices[v].getAttribute("transform").match(/-?\d+/g).map(Number);
      return { x, y };
    }

    function set(v, inside) {
      if (v < 0) return;
      size += inside ? 1 : -1;
      if (v < members.length) members[v] = inside;
    }

    function caption(removed, added) {
      if (!steps || at === 0) return at ? "Target" : "Start";
      // The marks isolate a name that is written from right to left.
      const name = (v) => `\u2068${names[v]}\u2069` + (v < vertices.length ? "" : " (not drawn)");
      const what = removed < 0 ? `add ${name(added)}`
        : added < 0 ? `remove ${name(removed)}` : `${verb} ${name(removed)} to ${name(added)}`;
      return `Step ${number(at)} of ${number(last)}: ${what}`;
    }

    function show(step) {
      step = Math.max(0, Math.min(last, step));
      if (steps) {
        for (; at < step; at++) set(steps[2 * at], false), set(steps[2 * at + 1], true);
        for (; at > step; at--) set(steps[2 * at - 1], false), set(steps[2 * at - 2], true);
      } else {
        at = step;
        size = sizes[at];
        vertices.forEach((vertex, v) => (members[v] = !!vertex.querySelector(at ? ".target" : ".start")));
      }
      const [removed, added] = steps && at ? steps.slice(2 * at - 2, 2 * at) : [-1, -1];
      vertices.forEach((vertex, v) => {
        vertex.classList.toggle("in", members[v]);
        vertex.classList.toggle("moving", v === removed || v === added);
      });
      const moved = [removed, added].filter((v) => vertices[v]).map(place);
      part(".arrow").setAttribute("d", moved.length === 2 ? arrow(...moved) : "");
      moved.forEach(view.follow);
      part("output").textContent = `${caption(removed, added)} · size ${number(size)}`;
      part(".cursor").setAttribute("cx", x0 + ((x1 - x0) * at) / (last || 1));
      part(".cursor").setAttribute("cy", y0 + dy * (size - sizes[0]));
      slider.value = at;
    }

    function pause() {
      clearInterval(timer);
      timer = null;
      play.textContent = "Play";
    }

    function go(step) {
      pause();
      show(step);
    }

    // A long sequence plays in about a minute, skipping steps where it must.
    function toggle() {
      if (timer !== null || play.disabled) return pause();
      const delay = Math.max(40, Math.min(800, 60000 / last)), stride = Math.ceil((last * delay) / 60001);
      show(at === last ? 0 : at + stride);
      if (at === last) return;
      play.textContent = "Pause";
      timer = setInterval(() => {
        show(at + stride);
        if (at === last || !root.isConnected) pause();
      }, delay);
    }

    const actions = {
      play: toggle, first: () => go(0), back: () => go(at - 1), forward: () => go(at + 1), last: () => go(last),
      in: () => view.zoom(1.5), out: () => view.zoom(1 / 1.5),
    };
    const keys = {
      " ": "play", Home: "first", ArrowLeft: "back", ArrowRight: "forward", End: "last",
      "+": "in", "=": "in", "-": "out",
    };
    for (const button of root.querySelectorAll("button")) button.addEventListener("click", actions[button.dataset.do]);
    (root.classList.contains("alone") ? document : root).addEventListener("keydown", (event) => {
      const pressing = event.key === " " && event.target.tagName === "BUTTON";
      if (!keys[event.key] || pressing || event.ctrlKey || event.metaKey || event.altKey) return;
      event.preventDefault();
      event.stopPropagation();
      actions[keys[event.key]]();
    });
    slider.addEventListener("input", () => go(Number(slider.value)));
    for (const type of ["pointerdown", "pointermove"]) {
      plot.addEventListener(type, (event) => {
        const { x } = new DOMPoint(event.clientX, event.clientY).matrixTransform(plot.getScreenCTM().inverse());
        if (event.buttons === 1) go(Math.round(((x - x0) / (x1 - x0)) * last));
      });
    }
    for (const control of root.querySelectorAll(".controls :is(button, input)")) control.disabled = last === 0;
    play.disabled = !steps || last === 0;
    root.dataset.ready = "";
  }

  // A notebook may run this script apart from its element, so it looks for any picture that is not yet live.
  const own = document.currentScript?.closest(".msolreconf");
  for (const root of own ? [own] : document.querySelectorAll(".msolreconf:not([data-ready])")) player(root);
})();
