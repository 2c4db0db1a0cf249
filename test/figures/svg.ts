/** The text that an SVG document shows. */
export function texts(svg: string): string[] {
  const unescape = (text: string) => text.replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code));
  return [...svg.matchAll(/<text[^>]*>([^<]*)<\/text>/g)].map(([, text]) => unescape(text));
}
