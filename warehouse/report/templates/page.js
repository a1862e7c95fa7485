"use strict";

function save(name, type, text) {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([text], { type }));
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60000);
}

for (const button of document.querySelectorAll("button[data-save]")) {
  button.addEventListener("click", () => {
    const part = button.closest("[data-name]");
    const svg = part.querySelector("svg");
    if (button.dataset.save === "svg") {
      save(`${part.dataset.name}.svg`, "image/svg+xml", new XMLSerializer().serializeToString(svg));
    } else {
      const csv = part.dataset.csv ?? svg.querySelector("metadata").textContent;
      // Excel reads UTF-8 only after this mark.
      save(`${part.dataset.name}.csv`, "text/csv", "\ufeff" + csv);
    }
  });
}

for (const matrix of document.querySelectorAll(".matrix")) {
  matrix.addEventListener("change", () => {
    const choice = [...matrix.querySelectorAll("select")].map((menu) => menu.value).join("|");
    for (const sheet of matrix.querySelectorAll("tbody")) {
      sheet.hidden = sheet.dataset.choice !== choice;
    }
  });
}
