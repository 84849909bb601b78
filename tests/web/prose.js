// Prose of every kind. Each has a piece of the HTML that CommonMark, GitHub's tables or the manual gives it.
"use strict";
const raw = String.raw;

/** @type {{markdown: string, html: RegExp}[]} */
module.exports = [
  { markdown: "| Part | Load |\n| :-- | --: |\n| *pin* | {{ W }} |\n| `a\\|b` | $x_1$ |", html: /<table.*Part.*<em>pin<\/em>.*<code>a\|b<\/code>.*<msub>/s },
  { markdown: "Before\na | b\n--- | ---\n1\n2 | 3 | surplus\n7. after", html: /<p>Before<\/p>.*<table.*>3<(?!.*surplus).*<\/table>.*<ol start="7">/s },
  { markdown: "| a | b |\n| - |\n| c |", html: /<p>\| a \| b \| \| - \| \| c \|<\/p>/ },
  { markdown: "> | `a | b` |\n> |-|-|\n\n- | c |\n  |---|\n  | d |\n- e", html: /<blockquote>.*<table.*`a<.*<ul>.*<table.*<\/table>.*<li><p>e</s },
  { markdown: "1. one\n2. two\n   - inner\n     1) deep\n   - next\n\n   more\n3. three", html: /<ol.*two.*<ul>.*<ol.*deep.*<\/ol>.*next.*<\/ul>.*more.*three/s },
  { markdown: "0. zero\n\n* a\n+ b\n\n12) twelve\nlazy", html: /<ol start="0">.*<ul>.*<ul>.*<ol start="12">.*twelve lazy/s },
  { markdown: "> outer\nlazy\n> > inner\n>\n> 1. item", html: /<blockquote><p>outer lazy.*<blockquote><p>inner.*<ol/s },
  { markdown: "# One #\nTwo *x*\n---\n###### Six\n####### seven\n\n***", html: /<h\d>One<\/h\d>.*<h\d>Two <em>x<\/em><\/h\d>.*####### seven.*<hr/s },
  { markdown: "```c\na < *b* $c$\n```\n\n    indented &amp;\n\n~~~\nleft open", html: /<pre><code>a &lt; \*b\* \$c\$\n.*indented &amp;amp;.*left open\n/s },
  { markdown: "`` a`b `` and `{{ W }}` and `two\n   lines` and `open", html: /<code>a`b<\/code>.*<code>\{\{ W \}\}<\/code>.*<code>two lines<\/code> and `open/ },
  { markdown: "***both*** **a *b* c** snake_case_name 2*3*4 * no * __x__ ~~y~~", html: /<em><strong>both<\/strong><\/em>.*snake_case_name 2<em>3<\/em>4 \* no \*.*~~y~~/ },
  { markdown: "hard\\\nbreak  \nand\nsoft", html: /hard<br>\s*break<br>\s*and soft/ },
  { markdown: '[a *b*](https://example.org/é?x=1&y=%20 "title") [c][ref] [ref]\n\n[REF]: http://example.org/(r)', html: /<a href="https:\/\/example.org\/é\?x=1&amp;y=%20">a <em>b<\/em>.*\(r\)">c<.*\(r\)">ref</ },
  { markdown: "<https://example.org/a_b?c&amp;d> <me@example.org> https://example.org/bare", html: /a_b\?c&amp;d<\/a> <a href="mailto:me@example.org">me@example.org<\/a> https:/ },
  { markdown: "[a](javascript:alert(1)) [b](data:text/html,x) [c](notes.html) <javascript:d> ![e *f*](https://example.org/g.png)", html: /<p>a b c javascript:d e <em>f<\/em><\/p>/ },
  { markdown: "&copy; &lt;b&gt; &#960; &#x3B8; &#27; &#0; &nonsense; AT&T", html: /© &lt;b&gt; π θ \? \uFFFD &amp;nonsense; AT&amp;T/ },
  { markdown: raw`\*a\* \_b\_ \$5 and \$6 \# \[c\] \\ \q 1\. é 😀`, html: /\*a\* _b_ \$5 and \$6 # \[c\] \\ \\q 1\. é 😀/ },
  { markdown: raw`$a_1 + b_2$ and $c*d*e$ and *$\frac{F_x}{A}$* and [$x_i$](https://example.org)`, html: /^(?!.*<em>d).*<msub>.*<msub>.*<em><math.*<mfrac>.*<a href[^>]*><math/s },
  { markdown: raw`before $$\sum F_x = {{ W }}$$ after` + "\n\n$$\na_1\n$$", html: /<p>before <\/p>.*∑.*<mn>2<\/mn>.*<p> after<\/p>.*<msub>/s },
  { markdown: "$a `b$ c` and $$$ d $$$\n\ncosts $5", html: /\$a <code>b\$ c<\/code> and \$\$\$ d \$\$\$.*costs \$5/s },
  { markdown: "**{{ W -> N }}**, _{{ 2 * W }}_ and {{ 8 N/m2 }}\n# At {{ W }}", html: /<strong>.*2000.*<\/strong>, <em>.*<mn>4<\/mn>.*<\/em> and .*<mn>2<\/mn>.*<h\d>At /s },
  { markdown: '<script>alert(1)</script>\n\n<div>\n*a*\n</div>\n\n<!-- b --> <b onclick="c">d</b> 1 < 2', html: /&lt;script&gt;.*&lt;div&gt; <em>a<\/em>.*&lt;!-- b --&gt; &lt;b onclick/s },
  { markdown: `${"> ".repeat(150)}deep\n\n${"*a _".repeat(40)}b${"_ c*".repeat(40)}`, html: /<p>deep<\/p>.*ab? ?b/s },
];
