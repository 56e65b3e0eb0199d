// As much of the page's libraries as it uses. They ship no types.

declare module 'd3-selection' {
  export function select(element: Element): { datum(data: unknown): { call(chart: unknown): void } };
}

declare module 'd3-flame-graph' {
  export interface Cell<Data> {
    readonly data: Data;
    readonly highlight?: boolean;
  }

  export interface Chart<Data> {
    width(pixels: number): this;
    cellHeight(pixels: number): this;
    minFrameSize(pixels: number): this;
    inverted(rootOnTop: boolean): this;
    resetHeightOnZoom(resets: boolean): this;
    transitionDuration(milliseconds: number): this;
    getName(name: (cell: Cell<Data>) => string): this;
    setColorMapper(colour: (cell: Cell<Data>) => string): this;
    setSearchMatch(matches: (cell: Cell<Data>, term: string) => boolean): this;
    tooltip(tip: (() => void) & { show(event: MouseEvent, cell: Cell<Data>): void; hide(): void }): this;
    search(term: string): void;
    resetZoom(): void;
  }

  export default function flamegraph<Data>(): Chart<Data>;
}
