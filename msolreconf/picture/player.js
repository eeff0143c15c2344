// `steps` holds a removed and an added vertex for each step, -1 for none. It is null without a sequence.
launch("player", (root, { names, steps, sizes, verb }) => {
  const part = (selector) => root.querySelector(selector);
  const graph = inputGraph(part(".graph"), names), { vertices, view, name } = graph;
  const slider = part("input"), plot = part(".plot"), play = part("[data-do=play]");
  const [x0, x1] = plot.dataset.x.split(" ").map(Number), [y0, dy] = plot.dataset.y.split(" ").map(Number);
  const last = Number(slider.max);
  const members = vertices.map((vertex) => vertex.classList.contains("in"));
  const number = (n) => n.toLocaleString("en-US");
  let at = 0, size = sizes[0], timer = null;

  function set(v, inside) {
    if (v < 0) return;
    size += inside ? 1 : -1;
    if (v < members.length) members[v] = inside;
  }

  function caption(removed, added) {
    if (!steps || at === 0) return at ? "Target" : "Start";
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
    graph.show((v) => members[v], removed, added);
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
  const keys = { " ": "play", Home: "first", ArrowLeft: "back", ArrowRight: "forward", End: "last" };
  for (const button of root.querySelectorAll("button")) button.addEventListener("click", actions[button.dataset.do]);
  listenForKeys(root, keys, actions);
  slider.addEventListener("input", () => go(Number(slider.value)));
  for (const type of ["pointerdown", "pointermove"]) {
    plot.addEventListener(type, (event) => {
      const { x } = pointer(plot, event);
      if (event.buttons === 1) go(Math.round(((x - x0) / (x1 - x0)) * last));
    });
  }
  for (const control of root.querySelectorAll(".controls :is(button, input)")) control.disabled = last === 0;
  play.disabled = !steps || last === 0;
});
