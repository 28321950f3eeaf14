// Just enough of the ZIP format to hand over some texts at once, and to take the
// first of them back. Nothing is compressed.

const localMark = 0x04034b50;
const centralMark = 0x02014b50;
const endMark = 0x06054b50;

/** The format's numbers have their low byte first. */
const two = (n: number) => [n & 0xff, (n >>> 8) & 0xff];
const four = (n: number) => [...two(n), ...two(n >>> 16)];

function crc32(bytes: Uint8Array): number {
  let crc = ~0;
  for (const byte of bytes) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  }
  return ~crc;
}

function timeAndDate(now: Date): number[] {
  const time = (now.getHours() << 11) | (now.getMinutes() << 5);
  return [...two(time), ...two(((now.getFullYear() - 1980) << 9) | ((now.getMonth() + 1) << 5) | now.getDate())];
}

export function zip(files: { name: string; text: string }[]): Blob {
  const [version, namesAreUTF8, uncompressed] = [two(20), two(1 << 11), two(0)];
  const parts: Uint8Array<ArrayBuffer>[] = [];
  const directory: number[] = [];
  let offset = 0;
  for (const file of files) {
    const name = new TextEncoder().encode(file.name);
    const data = new TextEncoder().encode(file.text);
    const sizes = [four(data.length), four(data.length), two(name.length), two(0)].flat();
    const header = [version, namesAreUTF8, uncompressed, timeAndDate(new Date()), four(crc32(data)), sizes].flat();
    const local = Uint8Array.of(...four(localMark), ...header, ...name);
    const unused = new Array<number>(10).fill(0); // a comment's length, a disk's number, and attributes
    directory.push(...four(centralMark), ...version, ...header, ...unused, ...four(offset), ...name);
    parts.push(local, data);
    offset += local.length + data.length;
  }
  const count = two(files.length);
  const end = [four(endMark), four(0), count, count, four(directory.length), four(offset), two(0)].flat();
  return new Blob([...parts, Uint8Array.from(directory), Uint8Array.from(end)]);
}

/** Returns the first text of an archive that `zip` made, or undefined if this is no archive. */
export async function firstInZip(archive: Blob): Promise<string | undefined> {
  const header = new DataView(await archive.slice(0, 30).arrayBuffer());
  if (header.byteLength < 30 || header.getUint32(0, true) !== localMark) return undefined;
  const start = 30 + header.getUint16(26, true) + header.getUint16(28, true);
  return archive.slice(start, start + header.getUint32(18, true)).text();
}
