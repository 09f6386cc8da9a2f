import { Moon, Sun } from "lucide-react";
import { useLayoutEffect, useState, type ReactNode } from "react";
import { IconButton } from "../common/IconButton.tsx";

const KEY = "readfully.theme";

function savedTheme(): string | null {
  try {
    return localStorage.getItem(KEY);
  } catch {
    return null;
  }
}

/** The system's theme holds until the user chooses one. */
export function ThemeButton(): ReactNode {
  const [theme, setTheme] = useState(savedTheme);
  useLayoutEffect(() => {
    if (theme) document.documentElement.dataset.theme = theme;
  }, [theme]);
  const dark = theme ? theme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
  const other = dark ? "light" : "dark";

  function toggle(): void {
    setTheme(other);
    try {
      localStorage.setItem(KEY, other);
    } catch {
      // The choice then lasts for this visit.
    }
  }
  return <IconButton icon={dark ? Sun : Moon} label={`Switch to the ${other} theme`} onClick={toggle} />;
}
