const colours = { CORGI: '#d9660b', Phreak: '#2563a8', floor: '#9aa3ad', Evrete: '#2e8b57', CLIPS: '#8a4fb3' };
const distinct = values => [...new Set(values)];
const isPowerOfTen = value => Math.abs(Math.log10(value) - Math.round(Math.log10(value))) < 1e-9;
const plain = value => value.toLocaleString('en', { maximumSignificantDigits: 3 });

// Chart.js has no error bars of its own.
const errorBars = {
  id: 'errorBars',
  afterDatasetsDraw(chart) {
    const bars = chart.options.indexAxis === 'y';
    const scale = bars ? chart.scales.x : chart.scales.y;
    chart.ctx.save();
    chart.ctx.strokeStyle = '#1c2430';
    chart.ctx.lineWidth = 1;
    chart.ctx.beginPath();
    chart.getSortedVisibleDatasetMetas().forEach(meta => meta.data.forEach((mark, i) => {
      const { value, error } = chart.data.datasets[meta.index].data[i];
      if (value && error) {
        const [low, high] = [value - error, value + error]
          .map(v => scale.getPixelForValue(Math.min(Math.max(v, scale.min), scale.max)));
        chart.ctx.moveTo(bars ? low : mark.x, bars ? mark.y : low);
        chart.ctx.lineTo(bars ? high : mark.x, bars ? mark.y : high);
      }
    }));
    chart.ctx.stroke();
    chart.ctx.restore();
  },
};

function draw(parent, sweep, title, read) {
  if (!sweep.measurements.some(m => read(m).value > 0)) {
    return;
  }
  const labels = distinct(sweep.measurements.map(m => m.label));
  const engines = distinct(sweep.measurements.map(m => m.engine));
  const lines = sweep.numeric && labels.length > 1;
  const numbers = labels.map(label => Number(label.replaceAll(',', '')));
  const box = parent.appendChild(document.createElement('div'));
  box.style.height = (lines ? 340 : 110 + labels.length * (11 * engines.length + 10)) + 'px';
  const canvas = box.appendChild(document.createElement('canvas'));
  canvas.setAttribute('role', 'img');
  canvas.setAttribute('aria-label', title + '; the tables below have the figures');
  const datasets = engines.map(engine => ({
    label: engine,
    borderColor: colours[engine],
    backgroundColor: colours[engine],
    borderDash: engine === 'floor' ? [4, 4] : [],
    data: sweep.measurements.filter(m => m.engine === engine).map(m => ({
      at: lines ? numbers[labels.indexOf(m.label)] : m.label, ...read(m),
    })),
  }));
  const values = datasets.flatMap(set => set.data.map(point => point.value)).filter(value => value > 0);
  const figures = {
    type: 'logarithmic',
    min: 10 ** Math.floor(Math.log10(Math.min(...values) / 1.5)),
    max: 10 ** Math.ceil(Math.log10(Math.max(...values) * 1.2)),
    title: { display: true, text: title + ', log scale' },
    ticks: { autoSkip: false, maxRotation: 0, callback: value => (isPowerOfTen(value) ? plain(value) : null) },
  };
  const cases = lines
    ? {
      type: Math.max(...numbers) > 20 ? 'logarithmic' : 'linear',
      title: { display: true, text: sweep.axis },
      min: Math.min(...numbers),
      max: Math.max(...numbers),
      afterBuildTicks: axis => { axis.ticks = numbers.map(value => ({ value })); },
      ticks: { callback: plain },
    }
    : { ticks: { autoSkip: false }, grid: { display: false } };
  new Chart(canvas, {
    type: lines ? 'line' : 'bar',
    data: { labels: lines ? undefined : labels, datasets },
    plugins: [errorBars],
    options: {
      animation: false,
      maintainAspectRatio: false,
      indexAxis: lines ? 'x' : 'y',
      parsing: lines ? { xAxisKey: 'at', yAxisKey: 'value' } : { xAxisKey: 'value', yAxisKey: 'at' },
      scales: lines ? { x: cases, y: figures } : { x: figures, y: cases },
      plugins: { legend: { labels: { boxWidth: 14 } } },
    },
  });
}

document.querySelectorAll('.charts').forEach(parent => {
  const sweep = JSON.parse(parent.dataset.sweep);
  draw(parent, sweep, 'Time in ms', m => ({ value: m.millis, error: m.error }));
  draw(parent, sweep, 'Retained heap in MB', m => ({ value: m.retainedBytes ? m.retainedBytes / 2 ** 20 : null }));
});
