// What the browser keeps between visits. It may refuse to, or be full, and what
// it holds may be damaged; none of that stops the page.

const prefix = "poly:";

/** "localStorage" is shared by the browser's tabs, and "sessionStorage" is this tab's. */
type Area = "localStorage" | "sessionStorage";

export function recall(key: string, area: Area = "localStorage"): unknown {
  try {
    return JSON.parse(window[area].getItem(prefix + key) ?? "null");
  } catch {
    return null;
  }
}

/** Stores a value, or removes the key for null. It reports whether it could. */
export function keep(key: string, value: unknown, area: Area = "localStorage"): boolean {
  try {
    if (value === null) window[area].removeItem(prefix + key);
    else window[area].setItem(prefix + key, JSON.stringify(value));
    return true;
  } catch {
    return false;
  }
}

export function keptKeys(): string[] {
  try {
    return Object.keys(localStorage).flatMap((key) => (key.startsWith(prefix) ? [key.slice(prefix.length)] : []));
  } catch {
    return [];
  }
}

/** Calls back when another tab changes a key. */
export function watchKeys(changed: (key: string) => void): void {
  addEventListener("storage", ({ key }) => {
    if (key?.startsWith(prefix)) changed(key.slice(prefix.length));
  });
}
