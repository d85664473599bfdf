// Typesets what Sphinx has marked as mathematics.

import katex from "katex";

addEventListener("DOMContentLoaded", () => {
  for (const element of document.querySelectorAll(".math")) {
    const latex = element.textContent.trim().slice(2, -2);
    const displayMode = element.tagName === "DIV";
    katex.render(latex, element, { displayMode, throwOnError: false, strict: false });
  }
});
