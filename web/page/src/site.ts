// What the builder has written into index.html; see web/site.go.

import { byId } from "./dom";

export interface Handout {
  name: string;
  text: string;
}

interface Site {
  version: string;
  /** The addresses of all that the page needs. Each has the file's own version in it. */
  files: string[];
  relay: string;
  engine: string;
  engineSize: number;
  worker: string;
  handouts: Handout[];
  /** Every order of the layers, the default first. */
  orders: [string, ...string[]];
}

export const site: Site = JSON.parse(byId("site").textContent);
