export function npm(...args: string[]): void;
