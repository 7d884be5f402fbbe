domcast.widget('line-chart', {
  mount(element, send) {
    // Chart.js calls a colour that is a function at each update, so the chart follows light and dark.
    const token = (name) => () => getComputedStyle(element).getPropertyValue(name);
    const axis = {
      ticks: { color: token('--muted'), maxTicksLimit: 6, maxRotation: 0 },
      grid: { color: token('--line') },
    };
    this.chart = new Chart(element.appendChild(document.createElement('canvas')), {
      type: 'line',
      data: { datasets: [{ label: 'MB', borderColor: token('--accent'), backgroundColor: token('--accent') }] },
      options: {
        animation: false,
        maintainAspectRatio: false,
        interaction: { mode: 'index', intersect: false },
        plugins: { legend: { display: false } },
        scales: { x: axis, y: { ...axis, title: { display: true, text: 'MB', color: token('--muted') } } },
        onClick: (_event, [hit]) => hit && send('pick', this.points[hit.index].x),
      },
    });
    this.update(element);
  },

  update(element) {
    this.points = JSON.parse(element.dataset.points);
    this.chart.data.labels = this.points.map(({ x }) => x);
    this.chart.data.datasets[0].data = this.points;
    this.chart.update();
  },

  destroy() {
    this.chart.destroy();
  },

  range() {
    const { min, max } = this.chart.scales.y;
    return `${min} to ${max}`;
  },
});
