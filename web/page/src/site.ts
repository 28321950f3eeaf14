// What the builder has written into index.html; see web/site.go.

import { byId } from "./dom";

export interface Handout {
  name: string;
  text: string;
}

interface Site {
  engine: string;
  engineSize: number;
  worker: string;
  handouts: Handout[];
  /** Every order of the layers, the default first. */
  orders: [string, ...string[]];
}

export const site: Site = JSON.parse(byId("site").textContent);
