// How one text differs from another. The editor applies only that, so that the cursor and
// the history of edits keep their places when another tab changes the file.

interface Change {
  from: number;
  to: number;
  insert: string;
}

/** Returns the changes that make one text into another. The old text starts at an offset in its file. */
export function difference(old: string, now: string, offset = 0): Change[] {
  const shorter = Math.min(old.length, now.length);
  let start = 0;
  while (start < shorter && old[start] === now[start]) start++;
  let end = 0;
  while (start + end < shorter && old.at(-1 - end) === now.at(-1 - end)) end++;
  const gone = old.slice(start, old.length - end);
  const insert = now.slice(start, now.length - end);
  const from = offset + start;

  // A long line that both still have divides the rest into two smaller problems.
  const longest = gone.split("\n").sort((a, b) => b.length - a.length);
  const shared = longest.slice(0, 10).find((line) => line.trim() && insert.includes(line));
  if (!shared) return gone || insert ? [{ from, to: from + gone.length, insert }] : [];
  const [was, is] = [gone.indexOf(shared), insert.indexOf(shared)];
  return [
    ...difference(gone.slice(0, was), insert.slice(0, is), from),
    ...difference(gone.slice(was + shared.length), insert.slice(is + shared.length), from + was + shared.length),
  ];
}
