// What the user has typed. Each model that is edited becomes a draft of its own, so none is lost.

const PREFIX = "energymethods draft ";

export function drafts() {
  try {
    return Object.keys(localStorage)
      .filter((key) => key.startsWith(PREFIX))
      .map((key) => ({ ...JSON.parse(localStorage[key]), key }))
      .sort((a, b) => b.saved - a.saved);
  } catch {
    return [];
  }
}

export const newKey = () => `${PREFIX}${Date.now()} ${Math.random()}`;
export const forget = (key) => localStorage.removeItem(key);

// Return false if the browser keeps nothing.
export function keep(key, request) {
  try {
    localStorage[key] = JSON.stringify({ request, saved: Date.now() });
    return true;
  } catch {
    return false;
  }
}
