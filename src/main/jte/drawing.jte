@import org.chainfold.report.Drawing
@param Drawing drawing
<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${drawing.width()} ${drawing.height()}" width="${drawing.width()}" height="${drawing.height()}" role="img" aria-label="${drawing.title()}" font-family="Helvetica, Arial, sans-serif" font-size="12">
<rect width="100%" height="100%" fill="#ffffff"></rect>
@for(Drawing.Stroke stroke : drawing.strokes())
<path d="${stroke.path()}" stroke="${stroke.colour()}" stroke-width="${stroke.width()}" stroke-dasharray="${stroke.dashes()}" fill="${stroke.fill()}" transform="${stroke.transform()}"></path>
@endfor
@for(Drawing.Words words : drawing.words())
<text transform="${words.transform()}" text-anchor="${words.anchor()}" font-weight="${words.weight()}" fill="#1a1a1a">${words.text()}</text>
@endfor
</svg>
