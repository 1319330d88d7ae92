import { effect, signal } from "@preact/signals";
import { remembered } from "./remembered";

export type Theme = "dark" | "light";

const printing = signal(false);

/** Dark until this browser's user chooses otherwise: a dispatch floor is dim. */
export const theme = remembered<Theme>("theme", "dark");

export function toggleTheme(): void {
  theme.value = theme.value === "dark" ? "light" : "dark";
}

addEventListener("beforeprint", () => {
  printing.value = true;
});
addEventListener("afterprint", () => {
  printing.value = false;
});
effect(() => {
  document.documentElement.dataset.theme = printing.value ? "light" : theme.value;
});
