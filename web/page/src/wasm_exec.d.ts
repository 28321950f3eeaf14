// Go's own support for WebAssembly, which the builder takes from the toolchain.
declare module "wasm_exec";

declare class Go {
  importObject: WebAssembly.Imports;
  run(instance: WebAssembly.Instance): Promise<void>;
}
