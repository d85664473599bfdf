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

export const forget = (draft) => localStorage.removeItem(draft.key);

// Return the draft as it is kept, or null if the browser keeps nothing.
// One that another tab has changed meanwhile is left as it is, and this one becomes a new draft.
export function keep(draft, request) {
  try {
    const isOurs = draft && JSON.parse(localStorage.getItem(draft.key))?.saved === draft.saved;
    const key = isOurs ? draft.key : `${PREFIX}${Date.now()} ${Math.random()}`;
    const kept = { request, saved: Date.now() };
    localStorage[key] = JSON.stringify(kept);
    return { ...kept, key };
  } catch {
    return null;
  }
}
