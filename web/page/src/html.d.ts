// The bundler gives the text of an imported HTML file.

declare module "*.html" {
  const markup: string;
  export default markup;
}
