// As much of Node as the benchmarks use.
declare module "node:fs" {
  export function readFileSync(path: string, encoding: "utf8"): string;
}
declare module "node:module" {
  export function createRequire(folder: string): (name: string) => any;
}
declare module "node:process" {
  const process: { argv: string[]; cwd(): string; uptime(): number; stdout: { write(text: string): void } };
  export default process;
}
