// Whether the address asks for a part of the playground, for an iframe: &embed=ID, and
// perhaps &exercise=KIND. It is read before anything else, since it decides where work is kept.

const field = (address: string, name: string) => address.match(`(?:#|(?<!&)&)${name}=([^&]+)`)?.[1];

function embeddingIn(address: string) {
  const id = field(address, "embed");
  if (id === undefined) return undefined;
  return { storagePrefix: `poly-embed:${id.replaceAll(":", "%3A")}:`, exercise: field(address, "exercise") };
}

export const embedding = embeddingIn(location.hash);

// A course's page may point its iframe at another program, or another ID.
addEventListener("hashchange", () => {
  if (embedding || embeddingIn(location.hash)) location.reload();
});
