import { Moon, Sun } from "lucide-preact";
import type { ComponentChildren } from "preact";
import icon from "./icon.svg";
import { theme, toggleTheme } from "./theme";

const PAGES = [
  { path: "/console", name: "Console", roles: ["dispatcher", "supervisor"] },
  { path: "/records", name: "Records", roles: ["dispatcher", "supervisor"] },
  { path: "/reports", name: "Reports", roles: ["dispatcher", "supervisor"] },
  { path: "/setup", name: "Setup", roles: ["supervisor"] },
  { path: "/pronounce", name: "Pronunciation", roles: ["dispatcher", "supervisor"] },
];

export function ThemeButton() {
  const label = theme.value === "dark" ? "Light theme" : "Dark theme";
  return (
    <button type="button" class="quiet" title={label} aria-label={label} onClick={toggleTheme}>
      {theme.value === "dark" ? <Sun /> : <Moon />}
    </button>
  );
}

interface Props {
  /** The center's name. */
  title: string;
  /** Decides which pages are offered. */
  access?: string | undefined;
  children?: ComponentChildren;
}

export function TopBar({ title, access = "", children }: Props) {
  // Leaving the console would take its sound and its alarms away, so its links open another tab.
  const target = location.pathname.startsWith("/console") ? "_blank" : undefined;
  return (
    <header class="topbar">
      <img src={icon} width="22" height="22" alt="Toneout" />
      <h1 class="clip">{title}</h1>
      <nav aria-label="Pages">
        {PAGES.filter((page) => page.roles.includes(access)).map(({ path, name }) =>
          location.pathname.startsWith(path) ? (
            <a key={path} href={path} aria-current="page">
              {name}
            </a>
          ) : (
            <a key={path} href={path} target={target}>
              {name}
            </a>
          ),
        )}
      </nav>
      <span class="spacer" />
      {children}
      <ThemeButton />
    </header>
  );
}
