// Shows the stored frame for an explorer's setting. Python drew every frame; no model runs here.
document.addEventListener("DOMContentLoaded", () => {
  for (const form of document.querySelectorAll("form.herd-explorer")) {
    const { labels, pieces, frames } = JSON.parse(form.querySelector("script").textContent);
    const sliders = [...form.querySelectorAll("input")];

    const redraw = () => {
      let frame = 0;
      sliders.forEach((slider, i) => {
        const label = labels[i][slider.valueAsNumber];
        slider.setAttribute("aria-valuetext", label);
        slider.previousElementSibling.textContent = label;
        frame = frame * labels[i].length + slider.valueAsNumber;
      });
      const [outcome, ...panels] = frames[frame].map((index) => pieces[index]);
      form.querySelector(".herd-outcome").textContent = outcome;
      form.querySelector(".herd-panels").innerHTML = panels.join("");
    };

    form.addEventListener("input", redraw);
    form.addEventListener("submit", (event) => event.preventDefault());
    form.addEventListener("reset", (event) => {
      event.preventDefault();
      for (const slider of sliders) slider.value = slider.defaultValue;
      redraw();
    });
    // The theme turns pages on the arrow keys, which here belong to the sliders.
    form.addEventListener("keydown", (event) => event.stopPropagation());
    redraw();
  }
});
