// Each of the `steps` is a list that `sides` reads. Without a sequence, `steps` is null.
launch("player", (root, { names, steps, sizes, verb }) => {
  const part = (selector) => root.querySelector(selector);
  const graph = inputGraph(part(".graph"), names), { elements, view } = graph;
  const slider = part("input"), plot = part(".plot"), play = part("[data-do=play]");
  const [x0, x1] = plot.dataset.x.split(" ").map(Number), [y0, dy] = plot.dataset.y.split(" ").map(Number);
  const last = Number(slider.max);
  const members = elements.map((element) => element.classList.contains("in"));
  const number = (n) => n.toLocaleString("en-US");
  let at = 0, size = sizes[0], timer = null;

  function swap(removed, added) {
    size += added.length - removed.length;
    for (const e of removed) members[e] = false;
    for (const e of added) members[e] = true;
  }

  function caption() {
    if (!steps || at === 0) return at ? "Target" : "Start";
    return `Step ${number(at)} of ${number(last)}: ${graph.words(steps[at - 1], verb, "to")}`;
  }

  function show(step) {
    step = Math.max(0, Math.min(last, step));
    if (steps) {
      for (; at < step; at++) swap(...sides(steps[at]));
      for (; at > step; at--) swap(...sides(steps[at - 1]).reverse());
    } else {
      at = step;
      size = sizes[at];
      elements.forEach((element, e) => (members[e] = !!element.querySelector(at ? ".target" : ".start")));
    }
    graph.show((e) => members[e], steps?.[at - 1] ?? []);
    part("output").textContent = `${caption()} · size ${number(size)}`;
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
