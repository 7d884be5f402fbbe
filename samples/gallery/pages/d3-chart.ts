// Data from world-countries, by Mohammed Le Doze and contributors, under the Open Database License 1.0.

import 'domcast/globals';
import { createRequire } from 'node:module';
import * as d3 from 'd3';
import type { App } from 'domcast';
import type { Countries, Country } from 'world-countries';

export const about = {
  title: 'D3 chart',
  summary: 'Joins, axes and transitions, drawn on the server.',
  group: 'Libraries',
};

const countries: Countries = createRequire(import.meta.url)('world-countries');
const nameOf = ({ name }: Country): string => name.common;
const LEFT = 140;

function draw(chart: SVGSVGElement, shown: Country[], duration: number): void {
  const svg = d3.select(chart);
  const x = d3.scaleLinear([0, d3.max(shown, ({ area }) => area)!], [LEFT, 620]).nice();
  const y = d3.scaleBand(shown.map(nameOf), [30, 325]).padding(0.25);
  const colour = d3.scaleLinear(x.domain(), ['#8fa3f5', '#3451d1']);
  // With no time to take, the chart is drawn at once, and so is in the first HTML.
  const move = <E extends Element, D, P extends d3.BaseType>(part: d3.Selection<E, D, P, unknown>) =>
    (duration ? part.transition().duration(duration) : part) as typeof part;

  move(svg.select<SVGGElement>('#values')).call(d3.axisTop(x).ticks(5, '~s').tickSize(-300));
  move(svg.select<SVGGElement>('#names')).call(d3.axisLeft(y).tickSize(0).tickPadding(8));
  const bars = svg
    .select('#bars')
    .selectAll<SVGRectElement, Country>('rect')
    .data(shown, nameOf)
    .join((entering) =>
      entering
        .append('rect')
        .attr('x', LEFT)
        .attr('y', (country) => y(nameOf(country))!)
        .attr('height', y.bandwidth())
        .attr('rx', 3)
        .style('fill', colour(0)),
    );
  move(bars)
    .attr('y', (country) => y(nameOf(country))!)
    .attr('width', ({ area }) => x(area) - LEFT)
    .style('fill', ({ area }) => colour(area));
}

export default function (app: App): void {
  app.page('/gallery/d3-chart', new URL('./d3-chart.html', import.meta.url), ({ document, signal }) => {
    const chart = document.querySelector('svg')!;

    function show(duration: number): void {
      const inRegion = countries.filter(({ region }) => region === document.querySelector('select')!.value);
      const largest = d3.sort(inRegion, ({ area }) => -area).slice(0, 8);
      draw(chart, document.querySelector('input')!.checked ? d3.sort(largest, nameOf) : largest, duration);
    }

    show(0);
    document.addEventListener('change', () => show(600));
    signal.addEventListener('abort', () => d3.select(chart).selectAll('*').interrupt());
  });
}
