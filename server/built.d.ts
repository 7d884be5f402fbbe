// The modules that scripts/embed.ts writes.

declare module '#built/font' {
  const base64: string;
  export default base64;
}

declare module '#built/*' {
  const textsByFileName: Record<string, string>;
  export default textsByFileName;
}
