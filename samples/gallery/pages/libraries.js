// Bootstrap's tabs and Shoelace start by themselves. These three need a call for each element.

domcast.widget('date', {
  mount(input) {
    this.picker = flatpickr(input, { static: true });
  },
  destroy() {
    this.picker.destroy();
  },
});

domcast.widget('choices', {
  mount(select) {
    this.choices = new TomSelect(select);
  },
  destroy() {
    this.choices.destroy();
  },
});

domcast.widget('modal', {
  mount(element) {
    this.modal = new bootstrap.Modal(element);
  },
  show() {
    this.modal.show();
  },
});
