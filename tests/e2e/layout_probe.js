'use strict';
// Appended to a copy of a report: lists what the browser laid out, and what is wrong with it.

const faults = [];

function isShown(element)
{
    return element.getClientRects().length > 0;
}

// Text must keep a readable size however its image shrinks, and no table may need scrolling.
function checkFit(images)
{
    for (const label of images.flatMap(image => [...image.querySelectorAll('text')])) {
        const {a, b} = label.getScreenCTM();
        if (parseFloat(getComputedStyle(label).fontSize) * Math.hypot(a, b) < 9) {
            faults.push(`tiny: ${label.textContent}`);
        }
    }
    for (const box of document.querySelectorAll('.table')) {
        if (box.scrollWidth > box.clientWidth + 1) {
            faults.push(`hidden columns: ${box.textContent.slice(0, 40)}`);
        }
    }
}

function checkLabels(image)
{
    const frame = image.getBoundingClientRect();
    const labels = [...image.querySelectorAll('text')].filter(label => label.textContent.trim());
    const boxes = labels.map(label => label.getBoundingClientRect());
    boxes.forEach((a, index) => {
        if (a.left < frame.left - 1 || a.right > frame.right + 1 || a.top < frame.top - 1 ||
            a.bottom > frame.bottom + 1) {
            faults.push(`cut: ${labels[index].textContent}`);
        }
        boxes.slice(0, index).forEach((b, other) => {
            if (a.left < b.right && b.left < a.right && a.top < b.bottom - 1 &&
                b.top < a.bottom - 1) {
                faults.push(`${labels[index].textContent} overlaps ${labels[other].textContent}`);
            }
        });
    });
}

function checkMarkers(image)
{
    for (const use of image.querySelectorAll('use')) {
        if (!image.querySelector(use.href.baseVal)) {
            faults.push(`no marker ${use.href.baseVal}`);
        }
        if (use.getAttribute('color') === '#FFFFFF' && use.getBoundingClientRect().width > 1) {
            faults.push('a white disc hides a marker');
        }
    }
}

// A headless window is 500 pixels wide at least, so the page is narrowed to a phone's by hand.
const isPhone = matchMedia('(max-width: 640px)').matches;
if (isPhone) {
    document.body.style.width = '328px';
}
document.querySelectorAll('details').forEach(details => details.setAttribute('open', ''));
const images = [...document.querySelectorAll('[role=img] > svg')].filter(isShown);
images.forEach(checkLabels);
images.forEach(checkMarkers);
if (isPhone) {
    checkFit(images);
}
document.body.replaceChildren(JSON.stringify({
    faults, images: images.length, bold: document.querySelectorAll('b').length,
    text: document.body.textContent,
}));
