"""The headings and labels that mean something, in the form that `keyword` gives them.

Lists hold English, then what German, French, Spanish, Italian, Portuguese and Dutch add.
"""

import re
import unicodedata


def unaccented(text: str) -> str:
    """In small letters, without accents."""
    text = text.casefold()
    if text.isascii():
        return text
    return "".join(c for c in unicodedata.normalize("NFKD", text) if unicodedata.category(c) != "Mn")


def keyword(text: str) -> str:
    """A heading without case, accents, spacing, punctuation or a unit in brackets."""
    return "".join(filter(str.isalnum, re.split(r"[(\[]", unaccented(text[:200]))[0]))


def tokens(text: str) -> list[str]:
    """The words and numbers of a heading."""
    return re.findall(r"[^\W\d_]+|\d+", unaccented(text[:200]))


def items(text: str) -> list[str]:
    """The boxes that were ticked in an answer such as `Morning, Evening`."""
    return re.split(r" ?[,;] ?", text)


def question_and_label(heading: str) -> tuple[str, str]:
    """The question and the label in a heading such as `Which weeks? [5 July]`."""
    found = re.fullmatch(r"(.*?) ?\[ ?([^\[\]]+?) ?\]", heading)
    return (found[1], found[2]) if found else ("", heading)


def _words(*lines: str) -> frozenset[str]:
    return frozenset(keyword(word) for line in lines for word in line.split())


def _numbered(*lines: str) -> dict[str, int]:
    return {word: k for k, line in enumerate(lines) for word in line.split()}


# The calendar.
MONTH_NAMES = _numbered(
    "january januar janner janvier enero gennaio janeiro januari",
    "february februar fevrier febrero febbraio fevereiro februari",
    "march marz mars marzo marco maart mrz mrt",
    "april avril abril aprile",
    "may mai mayo maggio maio mei",
    "june juni juin junio giugno junho",
    "july juli juillet julio luglio julho",
    "august aout agosto augustus",
    "september septembre septiembre settembre setembro",
    "october oktober octobre octubre ottobre outubro",
    "november novembre noviembre novembro",
    "december dezember decembre diciembre dicembre dezembro",
)
MONTHS = {
    name[:length]: month + 1
    for name, month in MONTH_NAMES.items()
    for length in (3, 4, len(name))
    if name[:length] != "jui"
}
WEEKDAY_NAMES = _numbered(
    "monday montag lundi lunes lunedi segunda maandag",
    "tuesday dienstag mardi martes martedi terca dinsdag",
    "wednesday mittwoch mercredi miercoles mercoledi quarta woensdag",
    "thursday donnerstag jeudi jueves giovedi quinta donderdag",
    "friday freitag vendredi viernes venerdi sexta vrijdag",
    "saturday samstag sonnabend samedi sabado sabato zaterdag",
    "sunday sonntag dimanche domingo domenica zondag",
)
WEEKDAYS = WEEKDAY_NAMES | _numbered(
    "mon mo lun seg ma",
    "tue tues tu di mar ter",
    "wed weds we mi mer mie qua wo",
    "thu thur thurs th do jeu jue gio qui",
    "fri fr ven vie sex vr",
    "sat sa sam sab za",
    "sun su so dim dom zo",
)
DAY_PARTS = _numbered(
    "morning am early day morgen morgens vormittag fruh matin manana mattina mattino manha ochtend",
    "noon midday lunch mittag mittags midi mediodia pranzo",
    "afternoon pm late nachmittag nachmittags spat apresmidi tarde pomeriggio middag",
    "evening abend abends soir soiree sera avond",
    "night nacht nuit noche notte noite",
)

# Headings above the labels of cells.
DATES = _words(
    "date day week month time datetime timestamp night weekof weekstarting start from datum tag woche monat",
    "zeit jour semaine mois fecha semana mes data",
)
HOURS = _words("hour hours time uhr stunde heure hora")
LABELS = DATES | HOURS | _words("cell label slot plot position distance index year")
WEEKS = _words("week weekof weekstarting wk w kw cw woche semaine semana settimana")
SHIFTS = _words("shift slot session schicht dienst creneau turno")
CELLS = (
    (LABELS - {"index", "start", "from"})
    | WEEKS
    | SHIFTS
    | _words(
        "weekday weekend period timeslot option choice item round block part uhrzeit",
        "wochentag termin horaire dia giorno mese ora orario horario dag maand",
        "tijd opcion opzione opcao optie",
    )
)
THINGS = _words(
    "room bedroom kitchen bathroom bath toilet hall hallway lounge study attic loft cellar basement garage",
    "garden yard shed balcony stairs floor desk area zone section field strip lot stretch segment region",
    "route piece slice chore task job duty project topic dishes laundry cooking cleaning shopping bins trash",
    "rubbish vacuuming hoovering easter christmas",
    "spring summer autumn winter zimmer raum kuche bad flur keller garten mull aufgabe einkauf chambre",
    "cuisine salon jardin tache vaisselle menage poubelles habitacion cocina bano tarea basura stanza cucina",
    "bagno giardino compito quarto cozinha jardim tarefa kamer keuken badkamer tuin taak afwas",
)
"""What is divided other than time, and the headings above it."""
STARTS = _words(
    "start from begin startdate starttime starts begins fromdate datefrom firstday first arrival checkin",
    "von beginn anfang startdatum anreise debut du datededebut heurededebut inicio desde fechadeinicio",
    "fechainicio inizio dal datainizio datainicio datadeinicio van vanaf begindatum",
)
ENDS = _words(
    "end to until enddate endtime ends till todate dateto lastday last through departure checkout bis ende",
    "enddatum abreise fin au datedefin heuredefin hasta fechadefin fechafin fine al datafine fim ate",
    "datafim datadefim tot eind einde einddatum",
)
EDGES = _words("start begin from end until to von bis beginn ende debut fin inicio desde hasta")
"""Those of the starts and ends that come with other words, as in `Away from`."""
INCLUDED_ENDS = _words("lastday last through")
EXCLUDED_ENDS = _words("departure checkout abreise")
INDEXES = LABELS | _words("id no nr row number") | {""}
MEASURES = _words("m km cm mm nm ft yd metre metres meter meters mile miles feet hz khz mhz ghz")
UNITS = MEASURES | _words("unit units points pts score value eur usd gbp") | {""}

# Headings above people, and what forms record about them.
PEOPLE = _words(
    "person people participant participants respondent attendee voter member guest who seat agent player",
    "employee staff colleague volunteer owner family user username teilnehmer teilnehmerin mitarbeiter wer",
    "personne membre qui persona participante participantes quien partecipante partecipanti pessoa persoon",
    "deelnemer deelnemers medewerker wie",
)
ROLES = _words(
    "student pupil teacher tutor nurse doctor physician resident worker engineer driver helper partner",
    "tenant flatmate housemate roommate sibling heir observer mitglied schuler helfer arzt benevole eleve",
    "voluntario alumno empleado socio volontario vrijwilliger",
)
"""Above a column of names these head people, but each can also be all the name that a person has."""
FIRST_NAMES = _words("firstname givenname vorname prenom voornaam")
LAST_NAMES = _words("lastname surname familyname nachname nomdefamille apellido apellidos cognome achternaam")
NAMES = _words("name names nom nombre nome naam") | FIRST_NAMES | LAST_NAMES
ADDRESSES = _words("email mail courriel correo emailadres emailadresse messagerie")
STAMPS = _words(
    "timestamp submitted responded completion modified created zeitstempel fertigstellungszeit geantwortet",
    "horodateur horodatage temporal finalizacion cronologiche completamento carimbo conclusao tijdstempel",
)
"""One word of the heading above the time at which a form was sent."""
IDS = _words("id no nr row number responseid respondentid submissionid index phone telephone age")
FORM_PREFIXES = ("points - ", "feedback - ")
"""A Microsoft Forms quiz has these columns for each question."""

# Headings above values.
RANKS = _words(
    "rank ranks ranking ranked rang rangs rangfolge rangliste classement rango clasificacion classifica",
    "graduatoria classificacao rangorde",
)
PRIORITIES = _words("priority priorities prio choice order prioritat reihenfolge priorite ordre prioridad")
"""These leave open whether 1 is the most or the least."""
REASONS = _words("reason grund motif motivo reden")
"""People give a reason for being away."""
HOLIDAYS = _words("vacation vacations holiday holidays ferien vacances vacaciones ferie ferias vakantie")
"""These are wanted where time off is divided, and a no where duty is."""
UNAVAILABLE = REASONS | _words(
    "unavailable unavailability busy away absent absence absences cannot blackout blocked not abwesend",
    "abwesenheit verhindert nicht indisponible indisponibilite indisponibilites ausente indisponibile",
    "assente indisponivel afwezig off leave conflict conflicts urlaub conge conges verlof",
)
UNAVAILABLE_IN_TITLES = (
    UNAVAILABLE - REASONS - _words("busy away not nicht off leave urlaub conge conges verlof")
)
AVAILABLE = _words(
    "available availability verfugbar verfugbarkeit disponible disponibilite disponibile disponivel",
    "beschikbaar",
)
VALUES = (
    RANKS
    | AVAILABLE
    | _words(
        "value values score rating points preference priority utility answer response vote unavailable busy",
        "cost wert punkte antwort bewertung valeur reponse valor respuesta valore risposta resposta waarde",
        "antwoord",
    )
)
CHOICES = _words("choice preference pick wish wahl wunsch choix voeu opcion scelta escolha keuze")
ORDINALS = _numbered(
    "first top erste erster premier primera prima primeira eerste",
    "second zweite zweiter deuxieme segunda seconda tweede",
    "third dritte dritter troisieme tercera terza terceira derde",
    "fourth vierte vierter quatrieme cuarta quarta vierde",
    "fifth funfte funfter cinquieme quinta vijfde",
)
WEIGHTS = _words("weight gewicht poids peso")
"""These head the values where nothing else does, and otherwise entitlements."""
ENTITLEMENTS = WEIGHTS | _words(
    "entitlement entitlements share shares weights stake ownership fte anteil anteile anspruch parts",
    "quotepart participacion aandeel",
)

OWNING = _words("your my of the in what is house size percent pct owner owned dein ihr votre ta tu")
"""Words that may stand beside those for an entitlement."""

# What is neither a person nor a cell.
TOTALS = _words(
    "total totals subtotal grandtotal sum average avg mean summe gesamt insgesamt totaal totale totalt",
    "somme summa razem celkem итого всего 合计 合計 합계",
)
TALLIES = TOTALS | _words(
    "count counts tally headcount votes number num median available anzahl stimmen durchschnitt nombre",
    "moyenne suma recuento promedio votos somma conteggio voti soma contagem aantal stemmen gemiddelde",
    "ø mittelwert schnitt",
)
QUOTAS = _words(
    "quota quotas limit target maximum minimum needed required capacity demand duration soll bedarf",
    "kontingent besoin cupo cuota quotum budget seniority",
)
SHORT_QUOTAS = _words("max min need wanted desired requested shifts")
"""These mark a quota among the cells. Among the people, Max and Min are names."""
FILLERS = _words(
    "of per no yes people persons staff person each points score hours days nights weeks slots to assign",
    "owed ja oui de pro par por a worked",
)
FLAGS = (frozenset(WEEKDAY_NAMES) - {"domingo"}) | _words(
    "holiday holidays bankholiday publicholiday schoolholiday schoolholidays weekend weekday workday flag",
    "closed open booked blocked peak feiertag ferien wochenende ferie vacances festivo feriado findesemana",
    "feestdag vakantie school term vacation event season highseason",
)
LENGTHS = _words("days tage jours dias giorni dagen")
NIGHTS = _words("nights nachte nuits noches notti noites nachten")
FACTS = (LENGTHS | NIGHTS) | _words(
    "price cost rent rate fee hours length size area temperature difference diff spread best highest lowest",
    "slots places spots people staff cover coverage preis kosten miete stunden platze besetzung prix heures",
    "precio horas prezzo ore preco prijs uren score points rank ranking popularity",
    "everyone everybody all both overall combined yes no maybe ja nein oui non alle tous todos",
)
"""What a sheet may say about each cell. Price and Best are also names, so all these are asked about."""
CALENDAR = _words("weekday dow dayofweek week weeknumber weekno isoweek kw month year quarter")
REMARKS = _words(
    "note notes comment comments remark remarks description kommentar kommentare bemerkung commentaire",
    "commentaires comentario comentarios commento commenti opmerking opmerkingen feedback quizfeedback",
)
FAILED_NUMBERS = _words("na nan null none inf infinity tbd")

SPECIAL = frozenset().union(
    *(MONTHS, WEEKDAYS, DAY_PARTS, CELLS, INDEXES, UNITS, PEOPLE, NAMES, ADDRESSES, STAMPS, IDS, VALUES),
    *(PRIORITIES, UNAVAILABLE, ENTITLEMENTS, TALLIES, QUOTAS, SHORT_QUOTAS, FLAGS, FACTS, CALENDAR, REMARKS),
    *(STARTS, ENDS, _words("is all overall")),
) - {""}
"""A table with none of these among its names and labels needs no judgement."""
ALSO_NAMES = (frozenset(MONTHS) | frozenset(WEEKDAYS) | _words("max min")) - FLAGS
"""Those of the special words that are people, such as Jan, Sam and Max, where others have ordinary names."""
