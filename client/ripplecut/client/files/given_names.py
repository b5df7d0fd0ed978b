"""Common given names and titles, without accents, written by a model from memory.

They only ever speak for something being a person. Words that as often name a cell, such as May, are not here.
"""

_WRITTEN = """
aaron abdul ada adam adele adrian agnes ahmed aiko aisha alain alan albert alberto alejandro alessandro alex
alexander alexandra ali alice alicia alina amanda amara amelia amelie amina amir amit amy ana anders andre
andrea andreas andrew andy angela anja anke ann anna anne annie anouk anthony antoine anton antonio arjun
arne arthur astrid axel ayse barbara bart bas bea beatriz becky ben benjamin bernd beth bettina betty bianca
bill birgit bjorn bo bob boris bram brenda brian bruno camille cara carl carla carlo carlos carmen carol
caroline catarina catherine cecilia celine charles charlie charlotte chen chiara chloe chris christian
christine claire clara claude claudia cleo connor cora cristina cy daan dan dana daniel daniela dave david
davide deborah dee denis dev diana diego dieter dina dirk dmitri dora ed eduardo edward elena eli elias elif
elisa elise elizabeth ella ellen elsa emil emilia emilie emily emma enzo eric erik erika erin esther ethan eva
eve fabian fabio farah fatima fay federico felix femke fernando finn fiona fleur florian francesca francesco
francisco francois frank franz fred freya frida fritz gabriel gabriela gary george georg gina giorgio giovanni
giulia giuseppe grace greg greta guillaume gus hana hanna hannah hans harry hassan heidi heike helen helena
helene helga henk henri henry hiro holly hugo ian ibrahim ida igor ilse imran ines inga inge ingrid irene iris
isaac isabel isabella isabelle ivan ivo ivy jack jacob jacques jake jakob james jamie jan jana jane janet
jason javier jean jeff jen jennifer jenny jens jeroen jess jessica jill jim jin jo joan joana joanna joao joe
johan johanna johannes john jon jonas jonathan joost jordan jorg jorge jose josef joseph josh juan judith judy
jules julia julian julie julien jurgen kai karen karin karl kate katharina katie katja katrin kees kelly ken
kenji kevin kim klaus kofi kurt lara lars laura lauren laurent lea leah lee leila lena leo leon leonie li lia
liam lily lin lina linda lisa liz loic lola lorenzo lotte louis louise luc luca lucas lucia lucie lucy luigi
luis luisa lukas luke maarten maja manon manuel manuela mara marc marcel marco marcus margaret maria mariana
marie marina mario marion mark markus marta martha martin martina mary mateo mathilde matt matteo matthew
matthias max maya megan mehmet mei melanie mia michael michel michelle miguel mike mila milan mina mira miriam
mo mohamed mohammed molly monica monika muhammad nadia nancy naomi natalia natalie nathalie nathan ned neil
nia nick nico nicola nicolas nicole niels nils nina noah noor nora nuno ola olaf ole oleg olga oliver olivia
olivier omar oscar oskar otto pablo paola paolo pascal pat patricia patrick paul paula pauline paulo pedro per
peter petra phil philip philipp philippe pia pierre piet pieter pilar piotr priya quinn rachel rafael rahul
raj ralf raul ravi ray rebecca rene ricardo richard rita rob robert roberto robin rolf rosa ruben rui ruth
ryan sabine sally sam samir samira samuel sandra sanne sara sarah scott sean sebastian sergio silvia simon
simone sofia sonia sophia sophie stefan stefano stephanie stephen steve sue susan susanne sven sylvie tanja
tara ted teresa tess theo thijs thomas tiago tim tina tobias tom tomas tony ulla ulrich uma ursula ute uwe
valentina vanessa vera victor victoria vincent walter wei wendy will willem william wim wolfgang xavier yan
yara yasmin yuki yusuf yves zara zoe
mr mrs ms dr prof herr frau mme sr sra mum mom dad mama papa grandma grandpa oma opa aunt uncle
"""
GIVEN_NAMES = frozenset(_WRITTEN.split())
